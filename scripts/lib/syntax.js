import ts from 'typescript';

/** @typedef {[start: number, end: number, text: string]} Splice */

/** A node and all that is under it. @param {ts.Node} top */
export function nodesOf(top) {
  const nodes = [top];
  // An array's iterator also visits what is added on the way.
  for (const node of nodes) ts.forEachChild(node, (child) => void nodes.push(child));
  return nodes;
}

/** Text with stretches of it replaced. They must not overlap. @param {string} text @param {Splice[]} splices */
export function spliced(text, splices) {
  return splices
    .toSorted(([a], [b]) => b - a)
    .reduce((result, [start, end, put]) => result.slice(0, start) + put + result.slice(end), text);
}
