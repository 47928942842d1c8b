// The script of a downloaded game: the runtime, the world and the player's place, all on one page.

import { byId, download, element, messageOf } from "urd-stage/dom";
import init, { Game } from "urd-wasm/player";
import type { About } from "./about";
import { Menu } from "./menu";
import type { Edition } from "./moments";
import { keyOf, readPlace } from "./place";
import { SavedGame } from "./saved-game";

/** The language that the player has chosen, or else the first of the browser's that the game has, or else the sources'. */
function firstLanguage({ id, languages }: About): string {
  const codes = languages.map(({ code }) => code);
  const tagOf = (code: string): string => code.toLowerCase().replaceAll("_", "-");
  const baseOf = (code: string): string | undefined => tagOf(code).split("-")[0];
  for (const wanted of [...chosenLanguage(id), ...navigator.languages]) {
    const found =
      codes.find((code) => tagOf(code) === tagOf(wanted)) ??
      codes.find((code) => baseOf(code) === baseOf(wanted));
    if (found !== undefined) return found;
  }
  return codes[0] ?? "en";
}

function chosenLanguage(id: string): string[] {
  try {
    const language = readPlace(id)?.language;
    return language === undefined ? [] : [language];
  } catch {
    return [];
  }
}

function editionOf({ languages, version }: About, language: string): Edition {
  const index = languages.findIndex(({ code }) => code === language);
  return {
    game: new Game(document.querySelectorAll("script.world")[index]?.textContent ?? ""),
    version,
    language,
  };
}

function play(about: About): void {
  let edition = editionOf(about, firstLanguage(about));
  const game = new SavedGame(byId("stage"), about.id, edition);
  const menu = new Menu(
    about.languages.map(({ code }) => code),
    {
      chooseLanguage(language) {
        const previous = edition;
        edition = editionOf(about, language);
        showWords();
        game.changeLanguage(edition);
        previous.game.free();
      },
      save: () => download(`${about.title}.place.json`, game.toFile()),
      load: (text) => game.fromFile(text),
    },
  );

  function showWords(): void {
    const words = about.languages.find(({ code }) => code === edition.language)?.words ?? {};
    document.documentElement.lang = edition.language.replaceAll("_", "-");
    game.setWords(words);
    menu.show(edition.language, words);
  }

  game.stage.bar.prepend(
    Object.assign(element("h1", "title", about.title), { dir: "auto", title: about.title }),
  );
  game.stage.bar.append(menu.opener, menu.root);
  // The same game may be open in another tab.
  addEventListener("storage", ({ key }) => key === keyOf(about.id) && game.resume());
  showWords();
  game.resume();
  game.stage.focus();
}

try {
  await init({
    module_or_path: Uint8Array.from(atob(byId("runtime").textContent), (byte) =>
      byte.charCodeAt(0),
    ),
  });
  play(JSON.parse(byId("about").textContent) as About);
} catch (error) {
  byId("stage").replaceChildren(element("p", "page", `The game cannot start: ${messageOf(error)}`));
}
