// A layered drawing of a small acyclic graph, after Sugiyama.

/**
 * Columns of boxes from left to right, with each parent left of its children.
 * A line that skips columns gets `bends`: empty boxes that keep its way free.
 */
export function arrange(centre, lines) {
  const height = new Map([[centre, 0]]);
  for (const { child, parent } of lines) if (parent === centre) height.set(child, -1);
  for (let isSettled = false; !isSettled;) {
    isSettled = true;
    for (const { child, parent } of lines) {
      if (!height.has(child) || height.get(parent) > height.get(child)) continue;
      height.set(parent, height.get(child) + 1);
      isSettled = false;
    }
  }
  const lower = new Map();
  for (const line of lines) {
    const top = height.get(line.parent);
    line.bends = Array.from({ length: top - height.get(line.child) - 1 }, () => ({}));
    line.bends.forEach((bend, i) => height.set(bend, top - 1 - i));
    const way = [line.parent, ...line.bends, line.child];
    way.slice(1).forEach((box, i) => lower.set(way[i], [...(lower.get(way[i]) ?? []), box]));
  }
  return untangled(height, lower);
}

/** Each box goes beside the mean of those below it, so that few lines cross. */
function untangled(height, lower) {
  const byHeight = Map.groupBy(height.keys(), (box) => height.get(box));
  const columns = [...byHeight.keys()].sort((a, b) => a - b).map((each) => byHeight.get(each));
  columns.slice(1).forEach((column, i) => {
    const places = (box) => lower.get(box).map((other) => columns[i].indexOf(other));
    const mean = (box) => places(box).reduce((a, b) => a + b) / lower.get(box).length;
    column.sort((a, b) => mean(a) - mean(b));
  });
  return columns.reverse();
}
