// Names, messages and values come from outside, so they reach the page only as text nodes and attribute values.

export const byId = (id) => document.getElementById(id);

const isShown = (child) => child !== null && child !== undefined && child !== false;

function build(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (name === 'onclick' || name === 'checked') element[name] = value;
    else if (isShown(value)) element.setAttribute(name, value);
  }
  element.append(...children.flat().filter(isShown));
  return element;
}

export const el = (name, attributes, ...children) => build(document.createElement(name), attributes, children);

export const svg = (name, attributes, ...children) =>
  build(document.createElementNS('http://www.w3.org/2000/svg', name), attributes, children);

/**
 * Gives an element these children, changing only what differs, so that focus and selected text survive each update.
 * A child with a data-key stays the same element wherever it moves; the others are matched by their place.
 */
export function fill(parent, children) {
  const focused = document.activeElement;
  const keyOf = (node, index) => `${node.nodeName} ${node.dataset?.key ?? index}`;
  const old = new Map([...parent.childNodes].map((node, index) => [keyOf(node, index), node]));
  const wanted = children.filter(isShown).map((child, index) => {
    const node = child instanceof Node ? child : document.createTextNode(child);
    const same = old.get(keyOf(node, index));
    old.delete(keyOf(node, index));
    return same ? update(same, node) : node;
  });
  const kept = new Set(wanted);
  [...parent.childNodes].forEach((node) => kept.has(node) || node.remove());
  wanted.forEach((node, index) => parent.childNodes[index] === node || parent.insertBefore(node, parent.childNodes[index] ?? null));
  if (focused.isConnected && focused !== document.activeElement) focused.focus({ preventScroll: true });
}

function update(node, model) {
  if (node instanceof Text) {
    if (node.data !== model.data) node.data = model.data;
    return node;
  }
  node.getAttributeNames().forEach((name) => model.hasAttribute(name) || node.removeAttribute(name));
  for (const { name, value } of model.attributes) {
    if (node.getAttribute(name) !== value) node.setAttribute(name, value);
  }
  node.onclick = model.onclick;
  if (node instanceof HTMLInputElement) node.checked = model.checked;
  fill(node, [...model.childNodes]);
  return node;
}
