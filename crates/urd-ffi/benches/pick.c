/* pick WORLD.urd.json: the time of a pick with its events read, on the benchmark's world of hubs. */
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

#include "urd.h"

enum { PICKS = 200000, ID_SIZE = 64 };

static double seconds(void) {
  struct timespec now;
  timespec_get(&now, TIME_UTC);
  return (double)now.tv_sec + (double)now.tv_nsec / 1e9;
}

/* Writes down a random way through the world. */
static void find_picks(const UrdWorld *world, char (*ids)[ID_SIZE]) {
  UrdGame *game = UrdGame_start(world, 1).ok;
  for (size_t i = 0; i < PICKS; i++) {
    UrdOptions *options = UrdGame_options(game);
    UrdText id = UrdOptions_at(options, (size_t)rand() % UrdOptions_count(options)).ok.id;
    snprintf(ids[i], ID_SIZE, "%.*s", URD_PRINTF(id));
    if (!UrdGame_pick(game, id).is_ok) abort();
    UrdOptions_destroy(options);
  }
  UrdGame_destroy(game);
}

static void time_picks(const UrdWorld *world, char (*ids)[ID_SIZE], bool lists_options) {
  UrdGame *game = UrdGame_start(world, 1).ok;
  size_t bytes = 0;
  double start = seconds();
  for (size_t i = 0; i < PICKS; i++) {
    if (!UrdGame_pick(game, urd_text(ids[i])).is_ok) abort();
    UrdEvents *events = UrdGame_events(game);
    for (size_t j = 0; j < UrdEvents_count(events); j++) bytes += UrdEvents_at(events, j).ok.text.len;
    UrdEvents_destroy(events);
    if (lists_options) {
      UrdOptions *options = UrdGame_options(game);
      for (size_t j = 0; j < UrdOptions_count(options); j++) bytes += UrdOptions_at(options, j).ok.label.len;
      UrdOptions_destroy(options);
    }
  }
  printf("C, events%s: %.2f µs (%zu bytes a pick)\n", lists_options ? " and options" : "",
         (seconds() - start) * 1e6 / PICKS, bytes / PICKS);
  UrdGame_destroy(game);
}

int main(int argc, char **argv) {
  static char json[1 << 23], ids[PICKS][ID_SIZE];
  FILE *file = fopen(argv[argc - 1], "rb");
  if (!file) return EXIT_FAILURE;
  UrdWorld_load_result world = UrdWorld_load((UrdText){json, fread(json, 1, sizeof json, file)});
  fclose(file);
  if (!world.is_ok) return EXIT_FAILURE;
  find_picks(world.ok, ids);
  for (int run = 0; run < 6; run++) time_picks(world.ok, ids, run >= 3);
  UrdWorld_destroy(world.ok);
  return EXIT_SUCCESS;
}
