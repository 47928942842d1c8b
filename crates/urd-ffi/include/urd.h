/* Urd's runtime for C11. The C++ headers beside this one describe each function.
 *
 * Text is UTF-8 with a length, and does not end in a zero. Whatever a function returns as a pointer
 * that is not const is yours, to give to its type's _destroy once. No pointer that you pass may be null. */
#ifndef URD_H
#define URD_H

#include <string.h>

#include "urd/c/UrdCueValues.h"
#include "urd/c/UrdDeclarations.h"
#include "urd/c/UrdError.h"
#include "urd/c/UrdEvents.h"
#include "urd/c/UrdGame.h"
#include "urd/c/UrdLineCues.h"
#include "urd/c/UrdMisfits.h"
#include "urd/c/UrdOptions.h"
#include "urd/c/UrdStep.h"
#include "urd/c/UrdValue.h"
#include "urd/c/UrdWorld.h"

typedef DiplomatStringView UrdText;

/* The arguments for "%.*s". */
#define URD_PRINTF(text) (int)(text).len, (text).data

static inline UrdText urd_text(const char *string) {
  UrdText text = {string, strlen(string)};
  return text;
}

static inline bool urd_text_is(UrdText text, const char *string) {
  return text.len == strlen(string) && memcmp(text.data, string, text.len) == 0;
}

#endif
