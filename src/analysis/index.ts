export type { Place } from "../errors.ts";
