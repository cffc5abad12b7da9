/** An element that every page has. */
export function byId(id: string): HTMLElement {
  const element = document.getElementById(id);
  if (!element) throw new Error(`The page has no element ${id}.`);
  return element;
}

/** Makes a residue, by its index in the scene, the current one; or none. */
export type Choose = (residue: number | undefined) => void;
