// Plays a downloaded game for the stage, with the runtime alone.

import type { Game, GameEvent, GameOption } from "../../../pkg/runtime/urd_runtime";
import { messageOf } from "../../../stage/src/dom";
import type { Line, Option, Performance, Playthrough, Turn } from "../../../stage/src/protocol";

/** Earlier turns than these leave the page. */
const MAX_TURNS = 60;

export class Performer {
  /** What the game has been through. A playthrough that goes on from it costs only its new picks. */
  private played?: Playthrough;
  private turns: Turn[] = [];

  constructor(private readonly game: Game) {}

  perform(wanted: Playthrough): Performance {
    const played = this.played && leadsTo(this.played, wanted) ? this.played : this.restart(wanted);
    let refusal: Turn | undefined;
    let note: string | undefined;
    for (const id of wanted.picks.slice(played.picks.length)) {
      const option = this.game.options().find((each) => each.id === id);
      if (!option) break;
      try {
        this.game.pick(id);
      } catch (error) {
        note = messageOf(error);
        break;
      }
      const turn = { picked: describeOption(option), lines: this.lines(this.game.events()) };
      if (option.blocked) {
        refusal = turn;
        break;
      }
      played.picks.push(id);
      this.turns = [...this.turns.slice(1 - MAX_TURNS), turn];
    }
    return {
      turns: refusal ? [...this.turns, refusal] : this.turns,
      options: this.game.options().map(describeOption),
      hasEnded: this.game.hasEnded(),
      made: played.picks.length,
      note: note === undefined ? undefined : { text: note },
      state: [],
      isHosted: false,
    };
  }

  private restart({ seed, save }: Playthrough): Playthrough {
    this.played = undefined;
    this.game.restart(this.game.hasSeed ? undefined : seed);
    if (save !== undefined) this.game.load(save);
    this.turns = [{ lines: this.lines(save === undefined ? this.game.events() : this.game.scene()) }];
    this.played = { seed, save, picks: [] };
    return this.played;
  }

  private lines(events: GameEvent[]): Line[] {
    return events.flatMap((event) => describe(this.game, event) ?? []);
  }
}

function leadsTo(from: Playthrough, to: Playthrough): boolean {
  return from.seed === to.seed && from.save === to.save && from.picks.every((id, index) => to.picks[index] === id);
}

function describeOption({ id, label, blocked }: GameOption): Option {
  return { id, label, isBlocked: blocked === true };
}

function describe(game: Game, event: GameEvent): Line | undefined {
  if ("entered" in event) return { kind: "location", text: game.locationName(event.entered) ?? event.entered };
  if ("phase" in event) return { kind: "phase", text: game.phaseName(event.phase) ?? event.phase };
  if ("blocked" in event) return { kind: "blocked", text: event.blocked };
  if ("cue" in event) return { kind: "cue", text: `${event.cue} ${Object.values(event.with).join(", ")}`.trim() };
  if (!("text" in event)) return undefined;
  if (event.speaker) return { kind: "text", text: event.text, speaker: event.name, manner: event.manner };
  return { kind: "text", text: event.actor ? game.stageDirection(event.actor, event.text, event.name) : event.text };
}
