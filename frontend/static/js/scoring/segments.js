/** Edits of an epoch's segments. Each returns a new list that obeys the scheme's rule on overlaps. */

/**
 * @typedef {{name: string, key: string, colour: string, overlaps: boolean}} Label
 * @typedef {{labels: Label[], attributes: {name: string}[]}} Scheme
 * @typedef {{onset: number, duration: number, label: string, comment?: string, attributes?: Record<string, string>}} Segment
 */

/** Times are kept to the millisecond, so that sums of decimals compare equal. @param {number} seconds */
export function exact(seconds) {
  return Math.round(seconds * 1000) / 1000;
}

/** @param {Segment} segment */
export function endOf(segment) {
  return exact(segment.onset + segment.duration);
}

/** @param {Segment} segment @param {number} start @param {number} end @returns {Segment} */
export function spanning(segment, start, end) {
  return { ...segment, onset: exact(start), duration: exact(end - start) };
}

/** Labels in one lane exclude each other. Lane 0 holds all that may not overlap. @param {Scheme} scheme @param {string} name */
export function laneOf(scheme, name) {
  return scheme.labels.filter((label) => label.overlaps).findIndex((label) => label.name === name) + 1;
}

/** As few lists as hold the segments with none hiding another; at least one. @param {Segment[]} segments */
export function layers(segments) {
  /** @type {Segment[][]} */
  const found = [[]];
  for (const segment of [...segments].sort((a, b) => b.duration - a.duration)) {
    const free = found.find((layer) =>
      layer.every((one) => endOf(one) <= segment.onset || endOf(segment) <= one.onset),
    );
    if (free) free.push(segment);
    else found.push([segment]);
  }
  return found;
}

/** @param {Segment[]} segments */
function inOrder(segments) {
  return segments.filter((one) => one.duration > 0).sort((a, b) => a.onset - b.onset || a.label.localeCompare(b.label));
}

/** @param {Segment[]} segments @param {number} start @param {number} end @param {(one: Segment) => boolean} [affected] */
export function cleared(segments, start, end, affected = () => true) {
  return inOrder(
    segments.flatMap((one) =>
      affected(one) && one.onset < end && endOf(one) > start
        ? [spanning(one, one.onset, start), spanning(one, end, endOf(one))]
        : [one],
    ),
  );
}

/** Adds a segment, cutting back those that it may not overlap. @param {Scheme} scheme @param {Segment[]} segments @param {Segment} added */
export function painted(scheme, segments, added) {
  const lane = laneOf(scheme, added.label);
  return inOrder([...cleared(segments, added.onset, endOf(added), (one) => laneOf(scheme, one.label) === lane), added]);
}

/** The epoch without its gaps. @param {number} duration @param {[number, number][]} gaps */
export function recordedParts(duration, gaps) {
  return gaps.reduce((rest, gap) => cleared(rest, ...gap), [{ onset: 0, duration, label: "" }]);
}

/** The recorded time that has no label. @param {Segment[]} segments @param {Segment[]} recorded */
export function unlabelled(segments, recorded) {
  return segments.reduce((rest, one) => cleared(rest, one.onset, endOf(one)), recorded);
}

/** @param {Segment[]} segments @param {Segment[]} recorded @param {string} label */
export function withRest(segments, recorded, label) {
  return inOrder([...segments, ...unlabelled(segments, recorded).map((one) => ({ ...one, label }))]);
}

/** @param {Segment[]} segments @param {Segment} target @param {number} time */
export function split(segments, target, time) {
  return inOrder(
    segments.flatMap((one) =>
      one === target ? [spanning(one, one.onset, time), spanning(one, time, endOf(one))] : [one],
    ),
  );
}

/**
 * Moves one edge. A neighbour that touched it follows, so that no sliver is left unlabelled.
 * @param {Scheme} scheme @param {Segment[]} segments @param {Segment} target @param {"start" | "end"} edge @param {number} time
 * @returns {[Segment[], Segment]} The list, and the moved segment in it.
 */
export function withEdge(scheme, segments, target, edge, time) {
  const moved = edge === "start" ? spanning(target, time, endOf(target)) : spanning(target, target.onset, time);
  if (moved.duration <= 0) return [segments, target];
  const others = segments
    .filter((one) => one !== target)
    .map((one) => {
      if (laneOf(scheme, one.label) !== laneOf(scheme, target.label)) return one;
      if (edge === "start") return endOf(one) === target.onset ? spanning(one, one.onset, time) : one;
      return one.onset === endOf(target) ? spanning(one, time, endOf(one)) : one;
    });
  return [painted(scheme, inOrder(others), moved), moved];
}
