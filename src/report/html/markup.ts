// HTML from templates in which every value is text unless it is itself markup.

/** HTML that is safe as it stands. */
export class Markup {
  constructor(readonly source: string) {}
}

export type Content = Markup | string | number | false | undefined | readonly Content[];

function sourceOf(content: Content): string {
  if (content === undefined || content === false) return "";
  if (content instanceof Markup) return content.source;
  if (typeof content === "object") return content.map(sourceOf).join("");
  return String(content)
    .replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`)
    .replace(/(?![\t\n])[\p{Cc}\p{Bidi_Control}]/gu, "\uFFFD");
}

/** A template tag. Values belong between tags or in quoted attributes. Indentation is dropped. */
export function markup(parts: TemplateStringsArray, ...values: Content[]): Markup {
  return new Markup(
    parts.map((part, at) => part.replace(/\n +/g, "\n") + sourceOf(values[at])).join(""),
  );
}

/** `12,345`, whatever the machine's locale. */
export function grouped(count: number): string {
  return String(count).replace(/\B(?=(\d{3})+$)/g, ",");
}

/** `1 atom`, `1,200 atoms`. */
export function counted(count: number, noun: string): string {
  return `${grouped(count)} ${noun}${count === 1 ? "" : "s"}`;
}
