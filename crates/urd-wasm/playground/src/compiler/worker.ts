// The script of a worker: it answers calls to its `Service`, in their order.

import init from "urd-wasm/web";
import { messageOf } from "urd-stage/dom";
import { Service } from "./service";

export interface Call {
  method: keyof Service;
  args: unknown[];
}

export type Answer = { result: unknown } | { error: string; isFatal: boolean };

/** The service, or why there is none. */
const ready = init({ module_or_path: "urd_bg.wasm" }).then(
  () => new Service(),
  (error: unknown) => messageOf(error),
);

function answer(service: Service, { method, args }: Call): Answer {
  try {
    return { result: Reflect.apply(service[method], service, args) };
  } catch (error) {
    return {
      error: messageOf(error),
      isFatal: error instanceof WebAssembly.RuntimeError || error instanceof RangeError,
    };
  }
}

addEventListener("message", ({ data }: MessageEvent<Call>) => {
  void ready.then((service) =>
    postMessage(
      typeof service === "string" ? { error: service, isFatal: true } : answer(service, data),
    ),
  );
});
