/* api WORLD.urd.json: what the example leaves out, on every.urd.md. Under valgrind it also shows that nothing leaks. */
#include <stdio.h>
#include <stdlib.h>

#include "urd.h"

#define T urd_text
#define CHECK(holds) check(holds, #holds, __LINE__)
#define REFUSED(type, call, kind, words)                                                            \
  do {                                                                                             \
    type##_result result = call;                                                                   \
    CHECK(!result.is_ok && is_error(result.err, UrdErrorKind_##kind, words));                       \
  } while (0)

static void check(bool holds, const char *source, int line) {
  if (!holds) {
    fprintf(stderr, "api.c:%d: %s\n", line, source);
    exit(EXIT_FAILURE);
  }
}

static bool is_error(UrdError *error, UrdErrorKind kind, const char *words) {
  char message[512];
  snprintf(message, sizeof message, "%.*s", URD_PRINTF(UrdError_message(error)));
  bool fits = UrdError_kind(error) == kind && strstr(message, words);
  UrdError_destroy(error);
  return fits;
}

static void bad_input(const UrdWorld *world, UrdGame *game) {
  REFUSED(UrdWorld_load, UrdWorld_load(T("{")), BadWorld, "no compiled world");
  REFUSED(UrdWorld_load, UrdWorld_load((UrdText){NULL, 0}), BadWorld, "no compiled world");
  REFUSED(UrdWorld_load, UrdWorld_load(T("{\"world\":{\"name\":\"a\",\"urd\":\"1\"}}")), BadWorld, "--schema full");
  REFUSED(UrdWorld_load, UrdWorld_load(T("{\xff")), BadText, "not UTF-8, from byte 1");
  REFUSED(UrdGame_load, UrdGame_load(world, T("{}")), BadSave, "no save");
  REFUSED(UrdGame_load, UrdGame_load(world, T("\xc3")), BadText, "the save");
  REFUSED(UrdGame_pick, UrdGame_pick(game, T("fly")), NotOffered, "'fly'");
  REFUSED(UrdGame_pick, UrdGame_pick(game, T("\xed\xa0\x80")), BadText, "the ID");
  REFUSED(UrdGame_pick, UrdGame_pick(game, T("yard/spin")), Endless, "every/spin");
  REFUSED(UrdGame_open_section, UrdGame_open_section(game, T("none")), Invalid, "no section");
  REFUSED(UrdGame_property, UrdGame_property(game, T("chest"), T("colour")), Invalid, "'colour'");
  REFUSED(UrdGame_container, UrdGame_container(game, T("ghost")), Invalid, "'ghost'");
  REFUSED(UrdGame_set_text, UrdGame_set_text(game, T("chest"), T("count"), T("x")), Invalid, "whole number");
  REFUSED(UrdGame_move_into_entity, UrdGame_move_into_entity(game, T("tin"), T("tin")), Invalid, "itself");

  char small[8];
  DiplomatWrite out = diplomat_simple_write(small, sizeof small);
  REFUSED(UrdGame_save, UrdGame_save(game, &out), Invalid, "no room");
}

static void properties(UrdGame *game) {
  CHECK(UrdGame_set_integer(game, T("chest"), T("count"), 3).is_ok && UrdGame_raise_action(game, T("kick")).is_ok);
  UrdEvents *events = UrdGame_events(game);
  CHECK(UrdGame_set_number(game, T("chest"), T("weight"), 2.25).is_ok);
  /* The list outlives the turn that it is of. */
  UrdEvent set = UrdEvents_at(events, 1).ok;
  CHECK(set.kind == UrdEventKind_Set && urd_text_is(set.subject, "chest.count") && UrdValue_as_integer(set.to) == 4);
  CHECK(!UrdEvents_at(events, 2).is_ok);
  UrdEvents_destroy(events);

  UrdValue *list = UrdValue_empty_list(), *item = UrdValue_of_text(T("née")).ok;
  CHECK(UrdValue_push(list, item).is_ok && UrdGame_set_property(game, T("tin"), T("marks"), list).is_ok);
  REFUSED(UrdValue_push, UrdValue_push(item, list), Invalid, "only a list");
  UrdValue *marks = UrdGame_property(game, T("tin"), T("marks")).ok;
  CHECK(UrdValue_kind(marks) == UrdValueKind_List && UrdValue_count(marks) == 1 && !UrdValue_at(marks, 1));
  CHECK(urd_text_is(UrdValue_as_text(UrdValue_at(marks, 0)), "née"));
  UrdValue *weight = UrdGame_property(game, T("chest"), T("weight")).ok;
  CHECK(UrdValue_as_number(weight) == 2.25 && UrdGame_is_hidden(game, T("tin"), T("open")).ok);
  UrdValue *all[] = {list, item, marks, weight};
  for (size_t i = 0; i < sizeof all / sizeof *all; i++) UrdValue_destroy(all[i]);

  char name[32];
  DiplomatWrite out = diplomat_simple_write(name, sizeof name);
  CHECK(UrdGame_display_name(game, T("chest"), &out).is_ok && strcmp(name, "Café Chest") == 0);
}

static void containers_and_clones(const UrdGame *game) {
  UrdGame *copy = UrdGame_clone(game);
  CHECK(UrdGame_move_into_entity(copy, T("tin"), T("chest")).is_ok);
  CHECK(UrdGame_move_to_location(copy, T("player"), T("shed")).is_ok);
  CHECK(UrdGame_move_to_nowhere(copy, T("chest")).is_ok);
  UrdPlace place = UrdGame_container(copy, T("tin")).ok;
  CHECK(place.kind == UrdPlaceKind_Entity && urd_text_is(place.id, "chest"));
  CHECK(UrdGame_container(copy, T("chest")).ok.kind == UrdPlaceKind_Nowhere && UrdGame_has_ended(copy));
  CHECK(urd_text_is(UrdGame_location(copy), "shed") && urd_text_is(UrdGame_location(game), "yard"));
  UrdGame_destroy(copy);
}

static void variables_and_cues(const UrdGame *game) {
  UrdGame *copy = UrdGame_clone(game);
  UrdValue *four = UrdValue_of_integer(4), *zero = UrdValue_of_integer(0);
  CHECK(UrdGame_set(copy, T("share"), four).is_ok && UrdGame_open_section(copy, T("every/wait")).is_ok);
  UrdEvents *events = UrdGame_events(copy);
  UrdLineCue cue = UrdLineCues_at(UrdEvents_cues_at(events, 0), 0).ok;
  CHECK(urd_text_is(cue.name, "pause") && UrdValue_as_number(UrdCueValues_at(cue.values, 0)) == 0.25);
  CHECK(cue.at == strlen("Café Chest creaks 🥫") && !UrdEvents_cues_at(events, 1));
  UrdOptions *options = UrdGame_options(copy);
  CHECK(UrdLineCues_at(UrdOptions_cues_at(options, 0), 0).ok.at == strlen("Née"));

  UrdValue *share = UrdGame_get(copy, T("share")).ok;
  CHECK(UrdValue_as_integer(share) == 4 && UrdGame_set(copy, T("share"), zero).is_ok);
  REFUSED(UrdGame_open_section, UrdGame_open_section(copy, T("every/wait")), Endless, "divides by zero");
  REFUSED(UrdGame_get, UrdGame_get(copy, T("gold")), UnknownName, "no variable 'gold'");
  UrdValue *all[] = {four, zero, share};
  for (size_t i = 0; i < sizeof all / sizeof *all; i++) UrdValue_destroy(all[i]);
  UrdOptions_destroy(options);
  UrdEvents_destroy(events);
  UrdGame_destroy(copy);
}

static void misfits(const UrdWorld *world) {
  const char *save = "{\"urd_save\":\"1\",\"world\":\"every\",\"random\":\"1\",\"properties\":{\"tin.gone\":1},"
                     "\"scene\":[{\"text\":\"Rain.\"}]}";
  UrdGame *game = UrdGame_load(world, T(save)).ok;
  UrdMisfits *all = UrdGame_misfits(game);
  UrdEvents *scene = UrdGame_scene(game);
  UrdGame_destroy(game);
  UrdMisfit misfit = UrdMisfits_at(all, 0).ok;
  CHECK(UrdMisfits_count(all) == 1 && misfit.kind == UrdMisfitKind_Property && urd_text_is(misfit.name, "tin.gone"));
  CHECK(urd_text_is(UrdEvents_at(scene, 0).ok.text, "Yard") && urd_text_is(UrdEvents_at(scene, 1).ok.text, "Rain."));
  UrdMisfits_destroy(all);
  UrdEvents_destroy(scene);
}

int main(int argc, char **argv) {
  static char json[1 << 16];
  FILE *file = fopen(argv[argc - 1], "rb");
  if (!file) return EXIT_FAILURE;
  UrdWorld *world = UrdWorld_load((UrdText){json, fread(json, 1, sizeof json, file)}).ok;
  fclose(file);
  CHECK(urd_text_is(UrdWorld_name(world), "every") && UrdWorld_seed(world).is_ok && UrdWorld_seed(world).ok == 7);

  UrdGame *game = UrdGame_start(world, 1).ok;
  bad_input(world, game);
  misfits(world);
  UrdWorld_destroy(world);
  properties(game);
  containers_and_clones(game);
  variables_and_cues(game);
  UrdGame_destroy(game);
  return EXIT_SUCCESS;
}
