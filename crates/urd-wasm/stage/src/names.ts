// The names that a writer gives to a world and to a test.

export const TEST_ENDING = ".urd.test";

/** A name that is typed as a slug, such as `the-last-ferry`, is shown as `The last ferry`. */
export function titleOf(name: string): string {
  if (/[\s\p{Lu}]/u.test(name)) return name;
  return name.replaceAll(/[-_]+/g, " ").replace(/^./u, (first) => first.toUpperCase());
}

/** Whether Windows, macOS and Linux all take this as the name of a file or a folder, and do not hide it. */
export function isPortableName(name: string): boolean {
  const isDevice = /^(con|prn|aux|nul|com\d|lpt\d)(\.|$)/i.test(name);
  return name !== "" && !isDevice && !/[\\/:*?"<>|\p{Cc}]|^[.\s]|[.\s]$/u.test(name);
}

/** The name of a test's file, from what a writer has typed with or without the ending. */
export function testFileName(typed: string): string {
  return typed.trim().replace(/(\.urd)?(\.test)?$/, TEST_ENDING);
}

/** Why a test cannot have this name, if that is so. A test may go into a folder below its world's. */
export function testNameProblem(typed: string): string | undefined {
  if (typed.trim() === "") return "A test needs a name.";
  if (testFileName(typed).split("/").every(isPortableName)) return undefined;
  return "A test stays in its world's folder. Type a name such as happy-ending, or tests/happy-ending.";
}
