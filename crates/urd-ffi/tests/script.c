/* script WORLD.urd.json: plays the script on its input. `test_data/harbour/README.md` describes that. */
#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>

#include "urd.h"

/* Makes a call that returns nothing but an error. It sets the variable `error` to that, or to null. */
#define TRY(function, ...)                            \
  do {                                                \
    function##_result result = function(__VA_ARGS__); \
    error = result.is_ok ? NULL : result.err;         \
  } while (false)

static UrdValue *read_value(const char *word) {
  if (isdigit((unsigned char)word[0])) return UrdValue_of_integer(strtoll(word, NULL, 10));
  if (strcmp(word, "true") == 0 || strcmp(word, "false") == 0) return UrdValue_of_bool(word[0] == 't');
  return UrdValue_of_text(urd_text(word)).ok;
}

static void show_value(const UrdValue *value) {
  if (UrdValue_kind(value) == UrdValueKind_Bool) {
    printf("%s", UrdValue_as_bool(value) ? "true" : "false");
  } else if (UrdValue_kind(value) == UrdValueKind_Integer) {
    printf("%d", (int)UrdValue_as_integer(value));
  } else {
    printf("%.*s", URD_PRINTF(UrdValue_as_text(value)));
  }
}

static void show_event(const UrdStep *step) {
  UrdEvent event = UrdStep_event(step).ok;
  if (event.kind == UrdEventKind_Cue || event.kind == UrdEventKind_Question) {
    printf("%s %.*s", event.kind == UrdEventKind_Cue ? "cue" : "question", URD_PRINTF(event.subject));
    for (size_t i = 0; i < UrdCueValues_count(event.values); i++) {
      printf(", %.*s: ", URD_PRINTF(UrdCueValues_name_at(event.values, i)));
      show_value(UrdCueValues_at(event.values, i));
    }
    return;
  }
  printf("line %.*s%s%.*s", URD_PRINTF(event.name), event.name.len > 0 ? ": " : "", URD_PRINTF(event.text));
  const UrdLineCues *cues = UrdStep_cues(step);
  for (size_t i = 0; i < UrdLineCues_count(cues); i++) printf(" +%.*s", URD_PRINTF(UrdLineCues_at(cues, i).ok.name));
}

static void show_step(const UrdGame *game) {
  UrdStep *step = UrdGame_step(game);
  printf("  %s", UrdGame_is_in_aside(game) ? "aside " : "");
  if (UrdStep_kind(step) == UrdStepKind_Over) {
    printf("over");
  } else if (UrdStep_kind(step) == UrdStepKind_Menu) {
    UrdOptions *options = UrdGame_options(game);
    printf("menu");
    for (size_t i = 0; i < UrdOptions_count(options); i++) printf(" %.*s", URD_PRINTF(UrdOptions_at(options, i).ok.id));
    UrdOptions_destroy(options);
  } else {
    show_event(step);
  }
  printf("\n");
  UrdStep_destroy(step);
}

static void show_typed(UrdDeclaration declared) {
  printf("%.*s%s%.*s", URD_PRINTF(declared.name), declared.type_name.len > 0 ? ": " : "", URD_PRINTF(declared.type_name));
}

static void list(const UrdWorld *world) {
  static const char *const kinds[] = {"section", "cue", "question", "hosted", "entity"};
  UrdDeclarations *all = UrdWorld_declarations(world);
  for (size_t i = 0; i < UrdDeclarations_count(all); i++) {
    printf("  %s ", kinds[UrdDeclarations_at(all, i).ok.kind]);
    show_typed(UrdDeclarations_at(all, i).ok);
    const UrdDeclarations *parameters = UrdDeclarations_parameters_at(all, i);
    for (size_t j = 0; j < UrdDeclarations_count(parameters); j++) {
      printf(", ");
      show_typed(UrdDeclarations_at(parameters, j).ok);
    }
    printf("\n");
  }
  UrdDeclarations_destroy(all);
}

static const char *spell_error(const UrdError *error) {
  switch (UrdError_kind(error)) {
  case UrdErrorKind_UnknownName: return "unknown name";
  case UrdErrorKind_WrongValue: return "wrong value";
  case UrdErrorKind_WrongStep: return "wrong step";
  case UrdErrorKind_NotOffered: return "not offered";
  default: return "another error";
  }
}

static UrdGame *reload(const UrdWorld *world, UrdGame *game) {
  DiplomatWrite *save = diplomat_buffer_write_create(0);
  UrdGame_save(game, save);
  UrdGame_destroy(game);
  game = UrdGame_load_stepping(world, (UrdText){save->buf, save->len}).ok;
  diplomat_buffer_write_destroy(save);
  return game;
}

/* Does one of the commands that end at a step. Returns its error, or null. */
static UrdError *run(UrdGame *game, const char *command, const char *first, const char *second) {
  UrdError *error = NULL;
  UrdValue *value = read_value(strcmp(command, "set") == 0 ? second : first);
  if (strcmp(command, "set") == 0) TRY(UrdGame_set, game, urd_text(first), value);
  if (strcmp(command, "open") == 0) TRY(UrdGame_open_section, game, urd_text(first));
  if (strcmp(command, "aside") == 0) TRY(UrdGame_aside, game, urd_text(first));
  if (strcmp(command, "pick") == 0) TRY(UrdGame_pick, game, urd_text(first));
  if (strcmp(command, "answer") == 0) TRY(UrdGame_answer, game, value);
  if (strcmp(command, "next") == 0) TRY(UrdGame_advance, game);
  UrdValue_destroy(value);
  return error;
}

int main(int argc, char **argv) {
  static char json[1 << 16];
  FILE *file = fopen(argv[argc - 1], "rb");
  if (!file) return EXIT_FAILURE;
  UrdWorld *world = UrdWorld_load((UrdText){json, fread(json, 1, sizeof json, file)}).ok;
  fclose(file);
  UrdGame *game = UrdGame_start_stepping(world, 1).ok;

  char line[256];
  while (fgets(line, sizeof line, stdin)) {
    char command[64] = "", first[64] = "", second[64] = "";
    if (line[0] == ' ' || sscanf(line, "%63s %63s %63s", command, first, second) < 1) continue;
    printf("%s", line);
    if (strcmp(command, "reload") == 0) game = reload(world, game);
    UrdError *error = run(game, command, first, second);
    if (error) {
      printf("  refused: %s\n", spell_error(error));
      UrdError_destroy(error);
    } else if (strcmp(command, "list") == 0) {
      list(world);
    } else if (strcmp(command, "get") == 0) {
      UrdValue *value = UrdGame_get(game, urd_text(first)).ok;
      printf("  ");
      show_value(value);
      printf("\n");
      UrdValue_destroy(value);
    } else {
      show_step(game);
    }
  }
  UrdGame_destroy(game);
  UrdWorld_destroy(world);
  return EXIT_SUCCESS;
}
