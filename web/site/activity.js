// The checkers, and the one bar and button that show and stop their work.

import { Checker, declined } from "./checker.js";
import { byId, part } from "./dom.js";

/** @param {import("./checker.js").Progress} [progress] */
function watch(progress) {
  const bar = byId("progress", HTMLProgressElement);
  bar.hidden = !isBusy();
  bar.title = progress?.task ?? "";
  if (progress) bar.value = progress.fraction;
  else bar.removeAttribute("value");
  part("run").textContent = isBusy() ? "Stop" : "Check";
}

export const checkers = { input: new Checker(watch), expected: new Checker(watch), explorer: new Checker(watch) };

export const isBusy = () => Object.values(checkers).some((checker) => checker.isBusy);

export function stop() {
  for (const checker of Object.values(checkers)) checker.cancel(declined("you stopped it"));
}
