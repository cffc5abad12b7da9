import { UsageError } from "../errors.ts";
import type { Properties, PropertyValue } from "./data.ts";

declare const VALUE_TYPE: unique symbol;

/** The name of a user property, which also carries the type of its values. */
export type PropertyName<Value extends PropertyValue> = string & { readonly [VALUE_TYPE]: Value };

/** A property name that the compiler ties to a type: `propertyName<number>("score")`. */
export function propertyName<Value extends PropertyValue>(name: string): PropertyName<Value> {
  return name as PropertyName<Value>;
}

/** The type of a property's values: what its `PropertyName` says, or any for a plain string. */
export type ValueOf<Name extends string> =
  Name extends PropertyName<infer Value> ? Value : PropertyValue;

const MAX_DEPTH = 32;

/** A copy that nobody can change later. */
function frozenValue(value: PropertyValue, name: string, depth = 0): PropertyValue {
  if (typeof value === "string" || typeof value === "number" || typeof value === "boolean")
    return value;
  if (depth === MAX_DEPTH)
    throw new UsageError(`property ${name} is nested deeper than ${MAX_DEPTH} levels`);
  const copy = (item: PropertyValue): PropertyValue => frozenValue(item, name, depth + 1);
  if (Array.isArray(value)) return Object.freeze((value as PropertyValue[]).map(copy));
  if (value && [Object.prototype, null].includes(Object.getPrototypeOf(value) as object)) {
    return Object.freeze(
      Object.fromEntries(Object.entries(value).map(([key, item]) => [key, copy(item)])),
    );
  }
  throw new UsageError(
    `property ${name} can hold only strings, numbers, booleans, arrays and plain objects`,
  );
}

const NONE: Properties = Object.freeze({});

/** `properties` with some values replaced; undefined removes one. */
export function withProperties(
  properties: Properties | undefined,
  changes: Readonly<Record<string, PropertyValue | undefined>>,
): Properties {
  const merged = new Map(Object.entries(properties ?? NONE));
  for (const [name, value] of Object.entries(changes)) {
    if (value === undefined) merged.delete(name);
    else merged.set(name, frozenValue(value, name));
  }
  return Object.freeze(Object.fromEntries(merged));
}

export function readProperty(
  properties: Properties | undefined,
  name: string,
): PropertyValue | undefined {
  return properties && Object.hasOwn(properties, name) ? properties[name] : undefined;
}

/** Anything that can carry user properties. */
export abstract class Annotated {
  /** @internal */
  abstract readonly data: { readonly properties?: Properties };

  /** All user properties by name. */
  get properties(): Properties {
    return this.data.properties ?? NONE;
  }

  /** One user property, typed when its name comes from `propertyName`. */
  property<Name extends string>(name: Name): ValueOf<Name> | undefined {
    return readProperty(this.data.properties, name) as ValueOf<Name> | undefined;
  }

  abstract toString(): string;

  /** @internal What `console.log` shows in Node. */
  [Symbol.for("nodejs.util.inspect.custom")](): string {
    return `<${this.toString()}>`;
  }
}
