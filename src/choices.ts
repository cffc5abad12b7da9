import { UsageError } from "./errors.ts";

/** Refuses a mistyped option from plain JavaScript, which would otherwise act as the default. */
export function checkChoice(
  what: string,
  value: string | undefined,
  choices: readonly string[],
): void {
  if (value === undefined || choices.includes(value)) return;
  throw new UsageError(`${what} is "${value}", but must be ${choices.join(" or ")}`);
}
