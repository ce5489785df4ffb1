// Reading rows and columns of the arrays in a result.

/** @typedef {import("./types.js").Table} Table */

/**
 * One frame of a table, flattened.
 * @param {Table} table
 * @param {number} frame
 */
export function row({ shape, values }, frame) {
  const width = values.length / shape[0];
  return values.subarray(frame * width, (frame + 1) * width);
}

/**
 * One column of a (frames, columns) table.
 * @param {Table} table
 * @param {number} index
 */
export function column({ shape: [length, width], values }, index) {
  const picked = new Float64Array(length);
  for (let frame = 0; frame < length; frame++) picked[frame] = values[frame * width + index];
  return picked;
}

/**
 * The displacement of every joint in one frame, as MuJoCo takes them.
 * @param {import("./types.js").Rig} rig
 * @param {import("./types.js").Track} track
 * @param {number} frame
 */
export function jointsAt(rig, track, frame) {
  const values = [...row(track.coordinates, frame), ...row(track.derived, frame)];
  return rig.joint_columns.map((index) => values[index]);
}

/**
 * Up to `most` frames, evenly spread from the first to the last.
 * @param {number} frames
 * @param {number} most
 */
export function spread(frames, most) {
  const length = Math.min(frames, most);
  return Array.from({ length }, (_, i) => Math.round((i * (frames - 1)) / Math.max(length - 1, 1)));
}

/**
 * A quantile of the finite values; NaN if there are none.
 * @param {ArrayLike<number>} values
 * @param {number} share  0.5 for the median.
 */
export function quantile(values, share) {
  const sorted = Float64Array.from(values).filter(Number.isFinite).sort();
  const place = share * (sorted.length - 1);
  const [below, above] = [sorted[Math.floor(place)], sorted[Math.ceil(place)]];
  return below + (above - below) * (place % 1);
}
