// The walks along a bond graph that find nearly all terms. The partners of atom `i` are
// `partners[starts[i]…starts[i + 1])`, ascending. A walk writes atom indices to `out` and returns
// how many, or gives up and returns more than `room`.
import { byteAt, intAt, setInt, type Address, type Int } from "./intrinsics.ts";

/** Bits of an atom's flags: where in a path it makes the path worth a closer look. */
export const AS_END: Int = 1;
export const AS_INNER: Int = 2;
export const WITH_ANY_ENDS: Int = 4;

/**
 * Builds the graph from the two ends of each bond, of which repeats count once. `next` is scratch.
 * Returns the length of `partners`, or −1 if an end is no atom.
 */
export function linkAtoms(
  ends: Address,
  endCount: Int,
  atomCount: Int,
  starts: Address,
  partners: Address,
  next: Address,
): Int {
  for (let atom = 0; atom <= atomCount; atom++) setInt(starts, atom, 0);
  for (let end = 0; end < endCount; end++) {
    const after = intAt(ends, end) + 1;
    if (after < 1 || after > atomCount) return -1;
    setInt(starts, after, intAt(starts, after) + 1);
  }
  for (let atom = 0; atom < atomCount; atom++) {
    setInt(next, atom, intAt(starts, atom));
    setInt(starts, atom + 1, intAt(starts, atom + 1) + intAt(starts, atom));
  }
  for (let end = 0; end < endCount; end++) {
    const atom = intAt(ends, end);
    const partner = intAt(ends, end ^ 1);
    let at = intAt(next, atom);
    setInt(next, atom, at + 1);
    for (; at > intAt(starts, atom) && intAt(partners, at - 1) > partner; at--)
      setInt(partners, at, intAt(partners, at - 1));
    setInt(partners, at, partner);
  }
  let count = 0;
  for (let atom = 0, at = 0; atom < atomCount; atom++) {
    for (let last = -1; at < intAt(next, atom); at++) {
      if (intAt(partners, at) === last) continue;
      last = intAt(partners, at);
      setInt(partners, count++, last);
    }
    setInt(starts, atom + 1, count);
  }
  return count;
}

export function walkBonds(
  starts: Address,
  partners: Address,
  atomCount: Int,
  out: Address,
  room: Int,
): Int {
  let count = 0;
  for (let i = 0; i < atomCount; i++) {
    for (let at = intAt(starts, i), end = intAt(starts, i + 1); at < end; at++) {
      if (intAt(partners, at) < i) continue;
      count += 2;
      if (count > room) return count;
      setInt(out, count - 2, i);
      setInt(out, count - 1, intAt(partners, at));
    }
  }
  return count;
}

export function walkAngles(
  starts: Address,
  partners: Address,
  atomCount: Int,
  out: Address,
  room: Int,
): Int {
  let count = 0;
  for (let j = 0; j < atomCount; j++) {
    for (let a = intAt(starts, j), end = intAt(starts, j + 1); a + 1 < end; a++) {
      for (let b = a + 1; b < end; b++) {
        count += 3;
        if (count > room) return count;
        setInt(out, count - 3, intAt(partners, a));
        setInt(out, count - 2, j);
        setInt(out, count - 1, intAt(partners, b));
      }
    }
  }
  return count;
}

/** In the order of the middle bonds, each from its lower atom. */
export function walkDihedrals(
  starts: Address,
  partners: Address,
  atomCount: Int,
  out: Address,
  room: Int,
): Int {
  let count = 0;
  for (let j = 0; j < atomCount; j++) {
    const first = intAt(starts, j);
    const end = intAt(starts, j + 1);
    for (let at = first; at < end; at++) {
      const k = intAt(partners, at);
      for (let a = first; a < end && k >= j; a++) {
        const i = intAt(partners, a);
        for (let b = intAt(starts, k), last = intAt(starts, k + 1); b < last && i !== k; b++) {
          const l = intAt(partners, b);
          if (l === j || l === i) continue;
          count += 4;
          if (count > room) return count;
          setInt(out, count - 4, i);
          setInt(out, count - 3, j);
          setInt(out, count - 2, k);
          setInt(out, count - 1, l);
        }
      }
    }
  }
  return count;
}

/** The pairs whose shortest path has three bonds. `scratch` has two numbers for each atom. */
export function walkPairs(
  starts: Address,
  partners: Address,
  atomCount: Int,
  out: Address,
  room: Int,
  scratch: Address,
): Int {
  const seenBy = scratch;
  const second = scratch + 4 * atomCount;
  for (let i = 0; i < atomCount; i++) setInt(seenBy, i, -1);
  let count = 0;
  for (let i = 0; i < atomCount; i++) {
    const first = intAt(starts, i);
    const end = intAt(starts, i + 1);
    let seconds = 0;
    setInt(seenBy, i, i);
    for (let a = first; a < end; a++) setInt(seenBy, intAt(partners, a), i);
    for (let a = first; a < end; a++) {
      const j = intAt(partners, a);
      for (let b = intAt(starts, j), last = intAt(starts, j + 1); b < last; b++) {
        const k = intAt(partners, b);
        if (intAt(seenBy, k) === i) continue;
        setInt(seenBy, k, i);
        setInt(second, seconds++, k);
      }
    }
    const own = count;
    for (let n = 0; n < seconds; n++) {
      const k = intAt(second, n);
      for (let c = intAt(starts, k), last = intAt(starts, k + 1); c < last; c++) {
        const l = intAt(partners, c);
        if (l < i || intAt(seenBy, l) === i) continue;
        setInt(seenBy, l, i);
        count += 2;
        if (count > room) return count;
        let place = count - 1;
        for (; place > own + 1 && intAt(out, place - 2) > l; place -= 2)
          setInt(out, place, intAt(out, place - 2));
        setInt(out, place, l);
        setInt(out, count - 2, i);
      }
    }
  }
  return count;
}

/** Lists where those paths of `width` atoms start whose atoms are flagged for their places. */
export function findFlagged(
  paths: Address,
  length: Int,
  width: Int,
  flags: Address,
  out: Address,
): Int {
  let count = 0;
  for (let at = 0; at < length; at += width) {
    const inner = byteAt(flags, intAt(paths, at + 1)) & byteAt(flags, intAt(paths, at + width - 2));
    const ends = byteAt(flags, intAt(paths, at)) & byteAt(flags, intAt(paths, at + width - 1));
    if ((inner & WITH_ANY_ENDS) !== 0 || ((inner & AS_INNER) !== 0 && (ends & AS_END) !== 0))
      setInt(out, count++, at);
  }
  return count;
}
