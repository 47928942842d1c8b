// Plays the story through its bindings. The type checker also sees that each wrong name or value here is an error.

import type { Game } from "../../../urd-wasm/pkg/runtime/urd_runtime";
import { answer, asCue, asQuestion, entities, get, sections, set } from "./story";

export function play(game: Game): string[] {
  set(game, "self.omens", ["comet"]);
  set(game, "self.watcher", entities.звёзды);
  set(game, "звёзды.weather", "rain");
  set(game, "type", get(game, "toString") * 8);
  game.openSection(sections["main/始め"]);

  const shown: string[] = [];
  for (let step = game.step(); step.kind === "beat" || step.kind === "question"; step = game.step()) {
    if (step.kind === "question") {
      const question = asQuestion(step);
      if (question.question === "duel") answer(game, question, question.with.strength === 4);
      else answer(game, question, "namespace");
      continue;
    }
    if ("cue" in step.beat) {
      const cue = asCue(step.beat);
      shown.push(cue.cue === "string" ? `${cue.with.string} ${cue.with.match}` : cue.cue);
    } else if ("text" in step.beat) {
      shown.push(step.beat.text);
    }
    game.advance();
  }
  return shown;
}

export function mistakes(game: Game): void {
  // @ts-expect-error: The story has no such section.
  game.openSection(sections["main/start"]);
  // @ts-expect-error: The enum has no such word.
  set(game, "звёзды.weather", "snow");
  // @ts-expect-error: This question takes true or false.
  answer(game, { question: "duel" }, 1);
}
