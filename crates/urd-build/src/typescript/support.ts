export type Section = keyof typeof sections;
export type Entity = keyof typeof entities;
export type Value = null | boolean | number | string | Value[];
export type Cue = { [Name in keyof Cues]: { cue: Name; with: Cues[Name] } }[keyof Cues];
export type Question = { [Name in keyof Questions]: { question: Name; with: Questions[Name]["with"] } }[keyof Questions];

/** An enum that has no value yet is `null`, whatever its type says. */
export function get<Name extends keyof Hosted & string>(game: { get(name: string): Value }, name: Name): Hosted[Name] {
  return game.get(name) as Hosted[Name];
}

export function set<Name extends keyof Hosted & string>(game: { set(name: string, value: Value): void }, name: Name, value: Hosted[Name]): void {
  game.set(name, value);
}

/** Gives a cue its type. This takes it on trust that the world fits these bindings. */
export function asCue(cue: { cue: string; with: Record<string, Value> }): Cue {
  return cue as Cue;
}

/** Gives a question its type. This takes it on trust that the world fits these bindings. */
export function asQuestion(question: { question: string; with: Record<string, Value> }): Question {
  return question as Question;
}

/** Answers the question that the game stands at. The question is given only so that the answer's type is checked. */
export function answer<Name extends keyof Questions>(game: { answer(value: Value): void }, _question: { question: Name }, value: Questions[Name]["answer"]): void {
  game.answer(value);
}
