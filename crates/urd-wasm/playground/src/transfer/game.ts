// Saves a world as a game: one page, with the world in each of its languages.

import { download, messageOf } from "urd-stage/dom";
import { titleOf } from "urd-stage/names";
import { type Translations, WORDS } from "urd-stage/words";
import type { Remote } from "../compiler/client";
import type { Files } from "../files";
import type { About } from "../game/about";
import type { LineFiles } from "../line-files";
import { notice } from "../notices";
import { GAME_ID, randomId } from "../paths";

const GAME_ID_NOTE = `A downloaded game keeps its player's place under the name above, so a new version goes on from there.
Keep this file with the story. If you start another game from a copy, delete it there.`;

const WORDS_HEADER = `# The words that a downloaded game shows beside its story. Put each translation between the quotes after msgstr.
msgid ""
msgstr "Content-Type: text/plain; charset=UTF-8\\n"
`;

export class GameSaver {
  constructor(
    private readonly files: Files,
    private readonly compiler: Remote,
    private readonly lineFiles: LineFiles,
  ) {}

  /** `name` is the title of a world that has no `world:` line. */
  async save(name: string): Promise<void> {
    try {
      const { title, page } = await this.build(name);
      download(`${title}.html`, page);
    } catch (error) {
      throw new Error(`No game was downloaded. ${messageOf(error)}`, { cause: error });
    }
  }

  private async build(name: string): Promise<{ title: string; page: string }> {
    if (!(await this.lineFiles.update())) return this.build(name);
    const [game, response] = await Promise.all([this.compiler.demand("game"), fetch("game.txt")]);
    if (!response.ok) throw new Error(`Its page could not be fetched (${response.status}).`);
    const languages = await Promise.all(
      game.editions.map(async ({ language }) => ({
        code: language,
        words: await this.wordsOf(language),
      })),
    );
    const title = game.title ? titleOf(game.title) : name;
    const about: About = {
      id: this.identity(),
      version: hashOf(game.editions.map(({ json }) => json)),
      title,
      languages,
    };
    const worlds = game.editions.map(
      ({ json }) => `<script class="world" type="application/json">${forScript(json)}</script>`,
    );
    const parts: Record<string, string> = {
      WORLDS: worlds.join("\n"),
      ABOUT: forScript(JSON.stringify(about)),
      TITLE: title.replaceAll("&", "&amp;").replaceAll("<", "&lt;"),
    };
    return {
      title,
      page: (await response.text()).replaceAll(
        /%(WORLDS|ABOUT|TITLE)%/g,
        (_, part: string) => parts[part] ?? "",
      ),
    };
  }

  /** Reads the translations of the game's own words. Each word that their file lacks is added to it, to be filled in. */
  private async wordsOf(language: string): Promise<Translations> {
    const path = `locale/buttons/${language}.po`;
    if (/^en($|[-_])/.test(language) && !this.files.has(path)) return {};
    if (this.files.has(path) && !this.files.text(path)) {
      throw new Error(`${path} is not text in UTF-8.`);
    }
    const text = (): string => this.files.text(path)?.toString() ?? WORDS_HEADER;
    const known = await this.compiler.demand("readPo", text()).catch((error: unknown) => {
      throw new Error(`${path} has an error. ${messageOf(error)}`, { cause: error });
    });
    const missing = WORDS.filter((word) => !(word in known));
    if (missing.length > 0) {
      this.files.write(
        path,
        text() + missing.map((word) => `\nmsgid ${JSON.stringify(word)}\nmsgstr ""\n`).join(""),
      );
      notice(
        "done",
        "To translate the game's own buttons, fill in the files in locale/buttons, and download it again.",
      );
    }
    return known;
  }

  /** The ID under which a downloaded game keeps its player's place. It is in a file, so that it goes wherever the story goes. */
  private identity(): string {
    const kept = this.files.text(GAME_ID)?.line(1).text.trim();
    if (kept) return kept;
    const id = randomId();
    this.files.replace(GAME_ID, `${id}\n\n${GAME_ID_NOTE}\n`);
    return id;
  }
}

/** With no `<`, nothing in the JSON can end its element. Its indentation is only ever outside of texts. */
function forScript(json: string): string {
  return json.replaceAll(/\n */g, "").replaceAll("<", "\\u003c");
}

/** FNV-1a. The browser's own hashes need HTTPS, which a playground may be served without. */
function hashOf(texts: string[]): string {
  let hash = 0x811c9dc5;
  for (const text of texts) {
    for (let index = 0; index < text.length; index += 1) {
      hash = Math.imul(hash ^ text.charCodeAt(index), 0x01000193);
    }
  }
  return (hash >>> 0).toString(16);
}
