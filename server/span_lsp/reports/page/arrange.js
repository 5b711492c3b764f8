// Closes the gaps in a view from which nodes have been removed.
//
// Graphviz laid out the whole graph and each chapter when the page was made, but it cannot foresee
// what a reader will keep. A view is { size, nodes: [[node, x, y]], edges: [[from, to, type, path]] }.

const SWEEPS = 12;
const BEND_HEIGHT = 2; // of the room that an edge takes in a layer that it passes through

/** For each node, the edges that leave it (side 0) or arrive at it (side 1). */
function edgesAt(edges, side) {
  const found = new Map();
  for (const edge of edges) {
    if (!found.has(edge[side])) found.set(edge[side], []);
    found.get(edge[side]).push(edge);
  }
  return (node) => found.get(node) ?? [];
}

/** The nodes that `next` leads to from a start, itself included, in at most so many steps. */
function reach(start, next, steps = Infinity) {
  const distances = new Map([[start, 0]]);
  for (const [node, distance] of distances) {
    for (const other of distance < steps ? next(node) : []) {
      if (!distances.has(other)) distances.set(other, distance + 1);
    }
  }
  return new Set(distances.keys());
}

/** The edges among the kept nodes, and a "bridge" where only removed nodes join two of them. */
function keptEdges(edges, kept) {
  const leaving = edgesAt(edges, 0);
  const after = (node) => leaving(node).map((edge) => edge[1]);
  const reached = new Map();
  const leadsTo = (from, to) => {
    if (!reached.has(from)) reached.set(from, reach(from, after));
    return reached.get(from).has(to);
  };
  return [...kept].flatMap((from) => {
    const near = reach(from, (node) => (node === from || !kept.has(node) ? after(node) : []));
    const targets = [...near].filter((node) => node !== from && kept.has(node));
    const isImplied = (to) => targets.some((via) => leadsTo(via, to) && !leadsTo(to, via));
    return targets.flatMap((to) => {
      const direct = leaving(from).find((edge) => edge[1] === to);
      return direct ? [direct] : isImplied(to) ? [] : [[from, to, "bridge"]];
    });
  });
}

/** Moves each box of a layer as near as it can get to its `y`, with no two overlapping. */
function spread(layer, gap) {
  layer.sort((a, b) => a.y - b.y);
  const runs = []; // of boxes that touch; each run sits at the mean of what its boxes want
  let offset = 0;
  for (const box of layer) {
    box.offset = offset + box.height / 2;
    offset += box.height + gap;
    const run = { sum: box.y - box.offset, count: 1 };
    while (runs.length && runs.at(-1).sum / runs.at(-1).count > run.sum / run.count) {
      const { sum, count } = runs.pop();
      run.sum += sum;
      run.count += count;
    }
    runs.push(run);
  }
  let index = 0;
  for (const { sum, count } of runs) {
    for (const box of layer.slice(index, (index += count))) box.y = sum / count + box.offset;
  }
}

/** One connected part. `nodes` come in Graphviz's order from left to right, with its heights. */
function arrangePart(nodes, edges, [width, height], [across, down]) {
  const boxes = new Map(nodes.map(([node, , y], rank) => [node, { rank, y, height, near: [] }]));
  // Graphviz has broken the cycles: an edge that it drew backwards stays so.
  const spans = edges.map((edge) => [boxes.get(edge[0]), boxes.get(edge[1])]);
  const forwards = spans.map((ends) => [...ends].sort((a, b) => a.rank - b.rank));
  const [leaving, arriving] = [edgesAt(forwards, 0), edgesAt(forwards, 1)];
  for (const box of boxes.values()) {
    box.layer = Math.max(0, ...arriving(box).map(([from]) => from.layer + 1));
  }
  for (const box of [...boxes.values()].reverse()) {
    if (leaving(box).length <= arriving(box).length) continue;
    box.layer = Math.min(...leaving(box).map(([, to]) => to.layer)) - 1; // which shortens its edges
  }
  const routes = forwards.map(([from, to]) => {
    const route = [from];
    for (let layer = from.layer + 1; layer < to.layer; layer++) {
      route.push({ layer, y: (from.y + to.y) / 2, height: BEND_HEIGHT, near: [] });
    }
    route.push(to);
    route.slice(1).forEach((box, before) => {
      box.near.push(route[before]);
      route[before].near.push(box);
    });
    return route;
  });
  const everything = [...new Set([...boxes.values(), ...routes.flat()])];
  const layers = [];
  for (const box of everything) (layers[box.layer] ??= []).push(box);
  const filled = layers.filter(Boolean);
  for (let sweep = 0; sweep < SWEEPS; sweep++) {
    const isRightwards = sweep % 2 === 1;
    for (const layer of isRightwards ? filled : [...filled].reverse()) {
      for (const box of layer) {
        // Following one side carries its order along; the last sweeps centre a box between both.
        const side = box.near.filter((other) => other.layer < box.layer === isRightwards);
        const pulls = side.length && sweep < SWEEPS - 4 ? side : box.near;
        if (pulls.length) box.y = pulls.reduce((sum, other) => sum + other.y, 0) / pulls.length;
      }
      spread(layer, down);
    }
  }
  const top = Math.min(...filled.map(([box]) => box.y - box.height / 2));
  const bottom = Math.max(...filled.map((layer) => layer.at(-1).y + layer.at(-1).height / 2));
  filled.forEach((layer, number) => layer.forEach((box) => (box.x = number * (width + across))));
  const at = (left, above) => ({
    nodes: [...boxes].map(([node, box]) => [node, left + box.x, above + box.y - top - height / 2]),
    edges: edges.map(([from, to, type], number) => {
      const isBackwards = spans[number][0] !== forwards[number][0];
      const route = isBackwards ? [...routes[number]].reverse() : routes[number];
      const [entry, exit] = isBackwards ? [width, 0] : [0, width];
      const [first, ...rest] = route.map((box) => [left + box.x, Math.round(above + box.y - top)]);
      const bend = (isBackwards ? -across : across) / 2;
      let [path, y] = [`M${first[0] + exit} ${first[1]}`, first[1]];
      rest.forEach(([x, next], step) => {
        path += `C${x + entry - bend} ${y} ${x + entry - bend} ${next} ${x + entry} ${next}`;
        if (step < rest.length - 1) path += `H${x + exit}`;
        y = next;
      });
      return [from, to, type, path];
    }),
  });
  return { width: filled.length * (width + across) - across, height: bottom - top, at };
}

/** The view with only the kept nodes. Its unconnected parts are set in rows, the largest first. */
function narrowView(view, kept, node, gap) {
  const edges = keptEdges(view.edges, kept);
  const [leaving, arriving] = [edgesAt(edges, 0), edgesAt(edges, 1)];
  const touching = (each) => [...leaving(each), ...arriving(each)].flatMap(([a, b]) => [a, b]);
  const places = new Map(view.nodes.map((each) => [each[0], each]));
  const parts = [];
  for (const [first] of view.nodes) {
    if (!kept.has(first) || !places.has(first)) continue;
    const members = [...reach(first, touching)];
    const nodes = members.map((each) => places.get(each)).sort((a, b) => a[1] - b[1]);
    for (const each of members) places.delete(each);
    parts.push(arrangePart(nodes, members.flatMap(leaving), node, gap));
  }
  parts.sort((a, b) => b.height - a.height || b.width - a.width);
  const area = parts.reduce((sum, part) => sum + (part.width + gap[0]) * (part.height + gap[1]), 0);
  const room = Math.max(Math.sqrt(area * 2.5), ...parts.map((part) => part.width));
  let [left, above, width, height] = [0, 0, 0, 0];
  const placed = parts.map((part) => {
    if (left + part.width > room) [left, above] = [0, height + 2 * gap[1]];
    const drawn = part.at(left, above);
    width = Math.max(width, left + part.width);
    height = Math.max(height, above + part.height);
    left += part.width + gap[0];
    return drawn;
  });
  return {
    size: [width, height],
    nodes: placed.flatMap((part) => part.nodes),
    edges: placed.flatMap((part) => part.edges),
  };
}
