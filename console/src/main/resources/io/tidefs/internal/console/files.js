// The file browser. The directory and the page are in the address, so links and Back work.

import {byId, bytes, dateAndTime, html, load, message, table, visible, whole} from './view.js';

let latestRequest = 0;

const addressOf = (path, after) => '#' + new URLSearchParams(after ? {path, after} : {path});

function permissions(item) {
  const bits = [...'rwxrwxrwx'].map((letter, i) => item.mode & (0o400 >> i) ? letter : '-');
  if (item.mode & 0o1000) {
    bits[8] = item.mode & 1 ? 't' : 'T';
  }
  return html('code', {}, item.directory ? 'd' : '-', ...bits, item.hasAcl ? '+' : '');
}

function nameIn(directory, item) {
  if (item.directory) {
    const path = `${directory.replace(/\/$/, '')}/${item.name}`;
    return html('a', {class: 'name', href: addressOf(path)}, `${visible(item.name)}/`);
  }
  return html('span', {},
    html('span', {class: 'name'}, visible(item.name)),
    ...(item.open ? [' ', html('span', {class: 'badge warn'}, 'being written')] : []));
}

const sizeOf = item => item.directory
  ? html('span', {class: 'muted'}, `${whole(item.size)} ${item.size === 1 ? 'item' : 'items'}`)
  : html('span', {title: `${whole(item.size)} bytes`}, bytes(item.size));

const listing = (directory, items) => table([
  {title: 'Name', cell: item => nameIn(directory, item)},
  {title: 'Size', cell: sizeOf, number: true},
  {title: 'Replication', cell: item => item.directory ? '' : item.replication, number: true},
  {title: 'Permissions', cell: permissions},
  {title: 'Owner', cell: item => visible(item.owner)},
  {title: 'Group', cell: item => visible(item.group)},
  {title: 'Modified', cell: item => dateAndTime(item.modified)},
], items);

function trail(path) {
  const names = path.split('/').filter(name => name !== '');
  const steps = names.map((name, i) =>
    html('a', {class: 'name', href: addressOf('/' + names.slice(0, i + 1).join('/'))}, `${visible(name)}/`));
  return [html('a', {class: 'name', href: addressOf('/'), title: 'The root'}, 'root /'), ...steps];
}

async function show() {
  const address = new URLSearchParams(location.hash.slice(1));
  const path = address.get('path') ?? '/';
  const after = address.get('after') ?? '';
  const request = ++latestRequest;
  const pages = after ? [html('a', {href: addressOf(path)}, 'First page')] : [];
  byId('trail').replaceChildren(...trail(path));
  byId('files').replaceChildren(message('Loading…'));

  let content;
  try {
    const page = await load('api/files?' + new URLSearchParams({path, after}));
    content = page.items.length > 0
      ? listing(path, page.items)
      : message(after ? 'There are no more entries.' : 'This directory is empty.');
    if (page.more) {
      pages.push(html('a', {href: addressOf(path, page.items.at(-1).name)}, 'Next page'));
    }
  } catch (error) {
    content = message(visible(error.message), 'bad');
  }
  if (request === latestRequest) {
    byId('files').replaceChildren(content);
    byId('pages').replaceChildren(...pages);
  }
}

export function startBrowsing() {
  addEventListener('hashchange', show);
  byId('reload').addEventListener('click', show);
  byId('goto').addEventListener('submit', event => {
    event.preventDefault();
    location.hash = addressOf(event.target.elements.path.value || '/');
  });
  show();
}
