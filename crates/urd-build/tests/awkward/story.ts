// Urd has written this file from a story. Change the story, and not this file.

/** The IDs of the opening sections. */
export const sections = {
  "main/始め": "main/始め",
  "main/crate": "main/crate",
} as const;

/** The names of the entities. */
export const entities = {
  "self": "self",
  "звёзды": "звёзды",
  "player": "player",
} as const;

/** The values that the game's code may set. */
export type Hosted = {
  "type": number;
  "toString": number;
  "old_bo": string;
  "oldBo": string;
  "self.weather": "clear" | "rain" | "None";
  "self.omens": ("crow" | "comet")[];
  "self.watcher": Entity | null;
  "self.odds": Value[];
  "звёзды.weather": "clear" | "rain" | "None";
  "звёзды.omens": ("crow" | "comet")[];
  "звёзды.watcher": Entity | null;
  "звёзды.odds": Value[];
};

/** The values of each cue. */
export type Cues = {
  "string": { "string": string; "match": "Self" | "赤" };
  "read": { "read": number };
  "नमस्ते": Record<string, never>;
};

/** The values of each question, and what its answer is. */
export type Questions = {
  "class": { with: { "answer": boolean }; answer: "fn" | "namespace" };
  "duel": { with: { "strength": number }; answer: boolean };
};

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
