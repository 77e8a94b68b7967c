// The differences between texts.

/**
 * Returns the one change that turns a text into another.
 * @param {string} old
 * @param {string} text
 */
export function changeBetween(old, text) {
  const shorter = Math.min(old.length, text.length);
  let from = 0;
  while (from < shorter && old[from] === text[from]) from += 1;
  let tail = 0;
  while (tail < shorter - from && old.at(-1 - tail) === text.at(-1 - tail)) tail += 1;
  return { from, to: old.length - tail, insert: text.slice(from, text.length - tail) };
}

/**
 * Returns a text with the changes of two later versions, or null if they changed the same part.
 * @param {string} base
 * @param {string} one
 * @param {string} other
 */
export function merged(base, one, other) {
  if (one === base || one === other) return other;
  if (other === base) return one;
  const [first, second] = [changeBetween(base, one), changeBetween(base, other)].sort((a, b) => a.from - b.from);
  if (first.to > second.from) return null;
  return base.slice(0, first.from) + first.insert + base.slice(first.to, second.from) + second.insert + base.slice(second.to);
}
