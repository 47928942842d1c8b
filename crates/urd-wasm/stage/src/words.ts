// The words that a game shows beside its story. A downloaded game may have them in other languages.

export const WORDS = [
  "Undo",
  "Restart",
  "Menu",
  "Language",
  "Save to a file",
  "Load from a file",
  "Talk",
  "Go",
  "(blocked)",
  "The end.",
  "The story asks the game:",
  "This is a new version of the game. It goes on from where you were.",
  "This is a new version of the game. It goes on as near as it can to where you were.",
  "Your place could not be read, so this is the start.",
  "This browser has a place from another game of this name, or from a very different version. Undo goes there.",
  "This browser cannot keep your place. Use Save to a file, in the menu.",
  "That file holds no place in this game.",
] as const;

export type Word = (typeof WORDS)[number];

/** A word that has no translation, or an empty one, is shown in English. */
export type Translations = Partial<Record<Word, string>>;

export function translate(word: Word, translations: Translations): string {
  return translations[word] || word;
}

/** What a language is called in that language, such as `français` for `fr`. */
export function nameOfLanguage(language: string): string {
  const tag = language.replaceAll("_", "-");
  try {
    return new Intl.DisplayNames(tag, { type: "language" }).of(tag) ?? language;
  } catch {
    return language;
  }
}
