// Messages that hold a world's words, or a file's name.

/** VS Code makes a link, which may run a command, of `[label](target)` in a notification. */
export function plain(text: string): string {
  return text.replaceAll("](", "]\u200b(");
}
