import { checkQuery } from "../entity/query/evaluate.ts";
import { clarifyOrder } from "../entity/query/syntax.ts";
import { printMessage } from "./terminal.ts";

/** Refuses a faulty query before any file is read, and points out a reading that may surprise. */
export function checkQueryArgument(query: string): void {
  checkQuery(query);
  const clarified = clarifyOrder(query);
  if (clarified) printMessage(`note: "and" and "or" apply from left to right: ${clarified}`);
}
