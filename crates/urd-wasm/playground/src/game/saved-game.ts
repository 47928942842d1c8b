// Plays a downloaded game on a stage, and keeps the player's place after each step.

import type { ShownTurn } from "urd-stage/protocol";
import { Stage } from "urd-stage/stage";
import { type Translations, type Word, translate } from "urd-stage/words";
import { earlierPlace } from "./earlier-places";
import {
  type Edition,
  MAX_MOMENTS,
  type Moment,
  bareMoment,
  firstMoment,
  load,
  momentOf,
  replay,
} from "./moments";
import { keepPlace, readPlace, readPlaceFile, writePlaceFile } from "./place";

export class SavedGame {
  readonly stage: Stage;
  private moments: Moment[] = [];
  private words: Translations = {};
  private chosenLanguage?: string;

  constructor(
    root: HTMLElement,
    private readonly id: string,
    private edition: Edition,
  ) {
    this.stage = new Stage(root, {
      pick: (option) => this.pick(option),
      undo: () => this.goTo(this.moments.slice(0, -1)),
      restart: () => this.goTo([...this.moments, firstMoment(this.edition)]),
    });
  }

  setWords(words: Translations): void {
    this.words = words;
    this.stage.setWords(words);
  }

  /** Shows the place that the browser has kept. Nothing is stored before the player's next step. */
  resume(): void {
    try {
      const place = readPlace(this.id);
      this.chosenLanguage = place?.language;
      const earlier = place ? undefined : earlierPlace(this.id, this.edition);
      const moments = place?.moments ?? earlier?.moments ?? [];
      if (earlier?.isDoubtful) {
        this.open([...moments, firstMoment(this.edition)]);
        this.tell(
          "This browser has a place from another game of this name, or from a very different version. Undo goes there.",
        );
      } else {
        this.open(moments);
      }
    } catch {
      this.open([]);
      this.tell("Your place could not be read, so this is the start.");
    }
    this.stage.scrollToLatest();
  }

  changeLanguage(edition: Edition): void {
    this.edition = edition;
    this.chosenLanguage = edition.language;
    this.goTo(this.moments);
  }

  toFile(): string {
    return writePlaceFile(this.id, this.edition.game.save());
  }

  /** Goes on from a file's place. Undo leads back to the one before. */
  fromFile(text: string): void {
    try {
      const save = readPlaceFile(this.id, text);
      this.edition.game.misfits(save);
      this.goTo([...this.moments, { ...bareMoment(save), version: this.edition.version }]);
    } catch {
      this.tell("That file holds no place in this game.");
    }
  }

  private pick(id: string): void {
    const { replay: played, error } = replay(this.edition.game, [id]);
    this.stage.tell(error === null ? undefined : { text: error });
    if (played.made === 0) {
      // The message of a blocked option is shown, and is no moment of the game.
      this.show(played.endsBlocked ? played.turns.slice(-1) : []);
      return;
    }
    this.moments = [...this.moments, momentOf(this.edition, played, false)].slice(-MAX_MOMENTS);
    this.show();
    this.keep();
  }

  private goTo(moments: Moment[]): void {
    this.open(moments);
    this.keep();
  }

  /** Loads the last of these moments. If that cannot be done, a new game comes after them, and they stay. */
  private open(moments: Moment[]): void {
    const { game, version, language } = this.edition;
    const last = moments.at(-1) ?? firstMoment(this.edition);
    this.stage.tell();
    try {
      const misfits = load(game, last.save);
      const isSameEdition = last.version === version && last.language === language;
      const scene = isSameEdition ? undefined : replay(game, []).replay.turns[0];
      // The save stays as it was written, so that no version adds its misfits to those of another.
      const shown = scene
        ? { save: last.save, turn: scene, opensPage: true, version, language }
        : last;
      this.moments = [...moments.slice(0, -1), shown];
      if (misfits.length > 0) {
        this.tell(
          "This is a new version of the game. It goes on as near as it can to where you were.",
          misfits,
        );
      } else if (last.version !== version) {
        this.tell("This is a new version of the game. It goes on from where you were.");
      }
    } catch {
      this.moments = [...moments, firstMoment(this.edition)];
      this.tell("Your place could not be read, so this is the start.");
    }
    this.show();
  }

  private show(after: ShownTurn[] = []): void {
    const pageStart = Math.max(
      0,
      this.moments.findLastIndex(({ opensPage }) => opensPage),
    );
    const turns = [...this.moments.slice(pageStart).map(({ turn }) => turn), ...after].map(
      withoutCues,
    );
    const now = replay(this.edition.game, []).replay;
    this.stage.show({ ...now, turns, made: this.moments.length }, this.moments.length > 1);
  }

  private keep(): void {
    if (!keepPlace(this.id, { moments: this.moments, language: this.chosenLanguage })) {
      this.tell("This browser cannot keep your place. Use Save to a file, in the menu.");
    }
  }

  private tell(word: Word, details: string[] = []): void {
    this.stage.tell({ text: [translate(word, this.words), ...details].join(" ") });
  }
}

/** A cue is meant for a game's code, and a downloaded game has none. */
function withoutCues(turn: ShownTurn): ShownTurn {
  return { ...turn, lines: turn.lines.filter(({ kind }) => kind !== "cue") };
}
