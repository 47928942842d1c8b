/* host WORLD.urd.json SEED: plays the options whose IDs it reads, one a line. "reload" saves and loads. */
#include <stdio.h>
#include <stdlib.h>

#include "urd.h"

static _Noreturn void fail(UrdError *error) {
  fprintf(stderr, "error: %.*s\n", URD_PRINTF(UrdError_message(error)));
  UrdError_destroy(error);
  exit(EXIT_FAILURE);
}

static UrdWorld *read_world(const char *path) {
  static char json[1 << 20];
  FILE *file = fopen(path, "rb");
  if (!file) {
    perror(path);
    exit(EXIT_FAILURE);
  }
  UrdText text = {json, fread(json, 1, sizeof json, file)};
  fclose(file);
  UrdWorld_load_result world = UrdWorld_load(text);
  if (!world.is_ok) fail(world.err);
  return world.ok;
}

/* Returns whether the story asks for the minigame. */
static bool show_events(const UrdGame *game) {
  bool has_bout = false;
  UrdEvents *events = UrdGame_events(game);
  for (size_t i = 0; i < UrdEvents_count(events); i++) {
    UrdEvent event = UrdEvents_at(events, i).ok;
    if (event.kind == UrdEventKind_Cue && urd_text_is(event.subject, "sound")) {
      UrdText name = UrdValue_as_text(UrdCueValues_get(event.values, urd_text("name")));
      double volume = UrdValue_as_number(UrdCueValues_get(event.values, urd_text("volume")));
      printf("* %.*s at %g\n", URD_PRINTF(name), volume);
    } else if (event.kind == UrdEventKind_Cue && urd_text_is(event.subject, "arm_wrestle")) {
      printf("* a bout against %d\n", (int)UrdValue_as_integer(UrdCueValues_get(event.values, urd_text("strength"))));
      has_bout = true;
    } else if (event.kind == UrdEventKind_Set) {
      printf("* %.*s changes\n", URD_PRINTF(event.subject));
    } else if (event.text.len > 0) {
      if (event.kind == UrdEventKind_Speech) printf("%.*s: ", URD_PRINTF(event.name));
      if (event.manner.len > 0) printf("(%.*s) ", URD_PRINTF(event.manner));
      printf("%.*s [%.*s]\n", URD_PRINTF(event.text), URD_PRINTF(event.line));
    }
  }
  UrdEvents_destroy(events);
  return has_bout;
}

static void show_turn(UrdGame *game) {
  while (show_events(game)) {
    /* A real game would play the bout here. */
    UrdGame_set_bool_result set = UrdGame_set_bool(game, urd_text("bout"), urd_text("won"), true);
    if (!set.is_ok) fail(set.err);
  }
  UrdOptions *options = UrdGame_options(game);
  for (size_t i = 0; i < UrdOptions_count(options); i++) {
    UrdOption option = UrdOptions_at(options, i).ok;
    printf("  %s %.*s: %.*s [%.*s]\n", option.is_blocked ? "x" : "-", URD_PRINTF(option.id),
           URD_PRINTF(option.label), URD_PRINTF(option.line));
  }
  UrdOptions_destroy(options);
}

static UrdGame *reload(const UrdWorld *world, UrdGame *game) {
  DiplomatWrite *save = diplomat_buffer_write_create(0);
  UrdGame_save_result saved = UrdGame_save(game, save);
  if (!saved.is_ok) fail(saved.err);
  UrdGame_destroy(game);
  UrdGame_load_result loaded = UrdGame_load(world, (UrdText){save->buf, save->len});
  diplomat_buffer_write_destroy(save);
  if (!loaded.is_ok) fail(loaded.err);
  return loaded.ok;
}

int main(int argc, char **argv) {
  if (argc != 3) {
    fputs("usage: host WORLD.urd.json SEED\n", stderr);
    return EXIT_FAILURE;
  }
  UrdWorld *world = read_world(argv[1]);
  UrdGame_start_result started = UrdGame_start(world, strtoull(argv[2], NULL, 10));
  if (!started.is_ok) fail(started.err);
  UrdGame *game = started.ok;
  show_turn(game);

  char line[256];
  while (fgets(line, sizeof line, stdin)) {
    UrdText id = {line, strcspn(line, "\r\n")};
    if (urd_text_is(id, "reload")) {
      game = reload(world, game);
      continue;
    }
    UrdGame_pick_result picked = UrdGame_pick(game, id);
    if (picked.is_ok) {
      show_turn(game);
    } else {
      printf("! %.*s\n", URD_PRINTF(UrdError_message(picked.err)));
      UrdError_destroy(picked.err);
    }
  }
  UrdGame_destroy(game);
  UrdWorld_destroy(world);
  return EXIT_SUCCESS;
}
