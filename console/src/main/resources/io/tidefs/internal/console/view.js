// Building the page. Strings only ever become text nodes and attribute values, never markup.

export const byId = id => document.getElementById(id);

function fill(node, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    node.setAttribute(name, value);
  }
  node.append(...children);
  return node;
}

export const html = (tag, attributes, ...children) =>
  fill(document.createElement(tag), attributes, children);

export const svg = (tag, attributes, ...children) =>
  fill(document.createElementNS('http://www.w3.org/2000/svg', tag), attributes, children);

export const message = (text, tone = 'muted') => html('p', {class: `empty ${tone}`}, text);

/** Each column is {title, cell: row => text or node, number}. */
export function table(columns, rows) {
  const style = column => column.number ? {class: 'number'} : {};
  const line = row => html('tr', {}, ...columns.map(each => html('td', style(each), each.cell(row))));
  return html('table', {},
    html('thead', {}, html('tr', {}, ...columns.map(each => html('th', style(each), each.title)))),
    html('tbody', {}, ...rows.map(line)));
}

/** Spells out the characters that would hide, or would reorder their neighbours. */
export const visible = text => text.replace(
  /[\p{Cc}\p{Zl}\p{Zp}\p{Bidi_Control}]/gu,
  char => '\\u' + char.charCodeAt(0).toString(16).toUpperCase().padStart(4, '0'));

/** Fetches JSON, or throws an error whose message is fit to show. */
export async function load(address) {
  let response, body;
  try {
    response = await fetch(address, {signal: AbortSignal.timeout(20000)});
    body = await response.json();
  } catch {
    throw new Error('The console does not answer.');
  }
  if (!response.ok) {
    throw new Error(body.error);
  }
  return body;
}

const rounded = value => String(Number(value.toPrecision(3)));
const compact = new Intl.NumberFormat('en', {notation: 'compact', maximumSignificantDigits: 3});

export const whole = value => value.toLocaleString('en');
export const rate = value => compact.format(value < 1 ? value.toFixed(2) : value);
export const percent = share => `${Number((share * 100).toFixed(1))}%`;
export const timeOfDay = millis => new Date(millis).toLocaleTimeString('en-GB');
export const dateAndTime = millis => new Date(millis).toLocaleString('sv').slice(0, 16);

export function duration(seconds) {
  if (seconds >= 0.9995) {
    return `${rounded(seconds)} s`;
  }
  return seconds >= 0.0009995 ? `${rounded(seconds * 1e3)} ms` : `${rounded(seconds * 1e6)} µs`;
}

export function bytes(count) {
  const units = ['B', 'KiB', 'MiB', 'GiB', 'TiB', 'PiB', 'EiB'];
  const power = count < 1024 ? 0 : Math.floor(Math.log2(count) / 10);
  return `${Number((count / 1024 ** power).toFixed(1))} ${units[power]}`;
}
