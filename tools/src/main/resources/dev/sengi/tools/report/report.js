'use strict';
// Stored text reaches the document only as text nodes. PageData.java lays out the arrays that are unpacked here.

const textOf = id => document.getElementById(id).textContent;
const database = JSON.parse(textOf('database'));
const panel = document.getElementById('page');
const MAX_MAP_HEIGHT = 190;
const CELL_SIZES = [24, 18, 14, 10, 7, 5, 4, 3, 2, 1];
const maps = [];

const number = value => value.toLocaleString('en-US');
const count = (value, one, many = one + 's') => `${number(value)} ${value === 1 ? one : many}`;
const sum = (pages, field) => pages.reduce((total, page) => total + page[field], 0);
const share = (pages, field) => `${Math.round(100 * sum(pages, field) / Math.max(1, pages.length) / database.pageBytes)}%`;
const facts = (...parts) => parts.filter(Boolean).join(' · ');
const inTree = page => page.kind === 'leaf' || page.kind === 'inner';
const titleOf = file => file.kind === 'catalog' ? 'The catalog' : file.name;

function size(pageCount) {
  const bytes = pageCount * database.pageBytes;
  const unit = Math.max(1, Math.min(4, Math.floor(Math.log2(bytes) / 10)));
  return `${(bytes / 1024 ** unit).toFixed(unit > 1 ? 1 : 0)} ${['', 'KB', 'MB', 'GB', 'TB'][unit]}`;
}

function element(tag, className, ...children) {
  const made = document.createElement(tag);
  if (className) made.className = className;
  made.append(...children.filter(child => child !== null && child !== undefined && child !== false));
  return made;
}

function link(text, file, page, slot) {
  if (!file || !file.pages[page]) return text;
  const made = element('a', '', text);
  made.href = '#' + [file.id, page, slot].filter(part => part !== undefined).join('/');
  return made;
}

const rowLink = (file, address) => address && link(`(${address})`, file, ...address);

function readPages(file) {
  const pages = [];
  for (let batch = 0; pages.length < file.pageCount; batch++) {
    for (const summary of JSON.parse(textOf(`map-${file.id}-${batch}`))) {
      const [kind, damaged, level, items, liveRows, deadRows, live, dead, free] = summary;
      pages.push({number: pages.length, kind, damaged, level, items, liveRows, deadRows, live, dead, free});
    }
  }
  return pages;
}

let lastBatch = {};

async function readContents(file, page) {
  const id = `pages-${file.id}-${Math.floor(page.number / database.batchPages)}`;
  if (lastBatch.id !== id) {
    const packed = Uint8Array.from(atob(textOf(id)), character => character.charCodeAt(0));
    const stream = new Response(packed).body.pipeThrough(new DecompressionStream('gzip'));
    lastBatch = {id, pages: new Response(stream).json()};
  }
  return (await lastBatch.pages)[page.number % database.batchPages];
}

function describe(page) {
  const contents = inTree(page)
    ? count(page.items, 'entry', 'entries')
    : page.kind === 'heap' && `${count(page.liveRows, 'live row')} · ${number(page.deadRows)} dead`;
  return facts(page.kind, contents, page.kind !== 'absent' && `${count(page.free, 'byte')} free`);
}

/** Pages as cells of one canvas, which stays quick where an element for each would not. */
class PageMap {
  constructor(file, pages) {
    this.file = file;
    this.pages = pages;
    this.chosen = -1;
    this.canvas = element('canvas');
    this.cursor = element('div', 'cursor');
    this.cursor.hidden = true;
    this.node = element('div', 'map', this.canvas, this.cursor);
    this.canvas.tabIndex = 0;
    this.canvas.setAttribute('aria-label', `${count(pages.length, 'page')} of ${titleOf(file)}`);
    this.canvas.addEventListener('click', event => this.open(this.indexAt(event)));
    this.canvas.addEventListener('keydown', event => this.step(event));
    this.canvas.addEventListener('mousemove', event => {
      const page = pages[this.indexAt(event)];
      this.canvas.title = page ? facts(`Page ${page.number}`, page.damaged && 'damaged', describe(page)) : '';
    });
    maps.push(this);
  }

  indexAt(event) {
    const box = this.canvas.getBoundingClientRect();
    const column = Math.min(this.columns - 1, Math.floor((event.clientX - box.left) / this.cell));
    return Math.floor((event.clientY - box.top) / this.cell) * this.columns + column;
  }

  step(event) {
    const by = {ArrowLeft: -1, ArrowRight: 1, ArrowUp: -this.columns, ArrowDown: this.columns, Enter: 0}[event.key];
    if (by === undefined) return;
    event.preventDefault();
    this.open(this.chosen < 0 ? 0 : this.chosen + by);
  }

  open(index) {
    if (this.pages[index]) location.hash = `${this.file.id}/${this.pages[index].number}`;
  }

  draw(width, tones) {
    const rowsAt = cell => Math.ceil(this.pages.length / Math.floor(width / cell));
    const sizes = this.file.kind === 'index' ? CELL_SIZES.slice(2) : CELL_SIZES;
    const limit = this.file.kind === 'index' ? MAX_MAP_HEIGHT / 2 : MAX_MAP_HEIGHT;
    // Cells stay big enough to click until the map would be taller than a canvas can safely be.
    this.cell = sizes.find(cell => rowsAt(cell) * cell <= (cell > 5 ? limit : 4000)) ?? 1;
    this.columns = Math.min(this.pages.length, Math.floor(width / this.cell));
    this.side = this.cell - (this.cell > 12 ? 2 : this.cell > 2 ? 1 : 0);
    const [across, down] = [this.columns * this.cell, rowsAt(this.cell) * this.cell];
    Object.assign(this.canvas, {width: across * devicePixelRatio, height: down * devicePixelRatio});
    Object.assign(this.canvas.style, {width: `${across}px`, height: `${down}px`});
    const pen = this.canvas.getContext('2d');
    pen.scale(devicePixelRatio, devicePixelRatio);
    this.pages.forEach((page, index) => this.paint(pen, page, ...this.cornerOf(index), tones));
    this.choose(this.pages[this.chosen]);
  }

  cornerOf(index) {
    return [index % this.columns * this.cell, Math.floor(index / this.columns) * this.cell];
  }

  paint(pen, page, x, y, tones) {
    const fill = (tone, bytes) => {
      const height = this.side * bytes / database.pageBytes;
      pen.fillStyle = tone;
      pen.fillRect(x, y + this.side - height, this.side, height);
    };
    fill(page.damaged ? tones.damaged : tones.free, database.pageBytes);
    if (page.damaged) return;
    if (page.dead) fill(tones.dead, page.live + page.dead);
    fill(inTree(page) ? tones.keys : tones.live, page.live);
  }

  choose(page) {
    this.chosen = page ? this.pages.indexOf(page) : -1;
    this.cursor.hidden = this.chosen < 0;
    const [x, y] = this.cornerOf(this.chosen);
    Object.assign(this.cursor.style, {left: `${x}px`, top: `${y}px`, width: `${this.side}px`, height: `${this.side}px`});
  }
}

function drawMaps() {
  const style = getComputedStyle(document.body);
  const tones = Object.fromEntries(
    ['live', 'dead', 'keys', 'free', 'damaged'].map(name => [name, style.getPropertyValue(`--${name}`)]));
  const widths = maps.map(map => Math.max(CELL_SIZES[0], map.node.clientWidth));
  maps.forEach((map, index) => map.draw(widths[index], tones));
}

function heapSection(file) {
  const pages = file.pages;
  const figures = facts(
    count(sum(pages, 'liveRows'), 'live row'),
    `${number(sum(pages, 'deadRows'))} dead`,
    count(pages.length, 'page'),
    size(pages.length),
    pages.length && `${share(pages, 'free')} free`);
  return [element('p', 'figures', figures), pages.length > 0 && new PageMap(file, pages).node];
}

function treeSection(file) {
  const sound = file.pages.filter(page => inTree(page) && !page.damaged);
  const levels = [...new Set(sound.map(page => page.level))].sort((a, b) => b - a);
  const row = (label, pages) =>
    pages.length > 0 && element('div', 'level', element('span', '', label), new PageMap(file, pages).node);
  const figures = facts(
    count(sum(sound.filter(page => page.level === 0), 'items'), 'entry', 'entries'),
    count(levels.length, 'level'),
    count(file.pages.length, 'page'),
    size(file.pages.length));
  const levelRows = levels.map(level => {
    const pages = sound.filter(page => page.level === level);
    const name = pages.length === 1 && pages[0].number === 0 ? 'root' : level === 0 ? 'leaves' : `level ${level}`;
    return row(`${name}, ${share(pages, 'live')} full`, pages);
  });
  return [
    element('p', 'figures', figures),
    ...levelRows,
    row('not in the tree', file.pages.filter(page => !inTree(page) && !page.damaged)),
    row('damaged', file.pages.filter(page => page.damaged))];
}

function fileSection(file) {
  const about = facts(file.kind, file.state !== 'valid' && file.state, file.file);
  return element('section', '',
    element(file.kind === 'index' ? 'h3' : 'h2', '', titleOf(file), element('small', '', about)),
    element('p', 'definition', file.definition),
    ...(file.kind === 'index' || (file.kind === 'unknown' && file.pages.some(inTree)) ? treeSection : heapSection)(file));
}

function table(headings, rows, chosen) {
  const cells = (tag, values) => values.map(value => element(tag, '', value));
  return element('table', '',
    element('tr', '', ...cells('th', headings)),
    ...rows.map((row, index) => element('tr', index === chosen ? 'chosen' : '', ...cells('td', row))));
}

const chip = (slot, ...text) => element('span', `chip ${{live: 'live', dead: 'dead', 'dead slot': 'dead', unreadable: 'damaged'}[slot.state] ?? ''}`, ...text);

/** Each row that has several versions, oldest first. No slot is entered twice, so a loop ends. */
function versionChains(file, page, slots) {
  const successor = slot => {
    const next = slot.next && slot.next[0] === page.number ? slots[slot.next[1]] : undefined;
    // A link may outlive its target, whose slot is then reused.
    return next && (slot.state === 'redirect' || next.xmin === slot.xmax) ? next : undefined;
  };
  const followers = new Set(slots.map(successor));
  const seen = new Set();
  return slots.filter(slot => slot.next && !followers.has(slot)).map(root => {
    const steps = [];
    let last = root;
    for (let slot = root; slot && !seen.has(slot); slot = successor(slot)) {
      seen.add(slot);
      last = slot;
      steps.push(chip(slot, link(`slot ${slot.number}`, file, page.number, slot.number), ` ${slot.state}`));
    }
    if (last.next && last.next[0] !== page.number) steps.push(chip({}, 'moved to ', rowLink(file, last.next)));
    return steps;
  }).filter(steps => steps.length > 1)
    .map(steps => element('p', 'chain', ...steps.flatMap(step => [' → ', step]).slice(1)));
}

function heapContents(file, page, contents, chosen) {
  const slots = contents.slots.map(([state, next, values, bytes, xmin, xminOutcome, xmax, xmaxOutcome, flags], number) =>
    ({number, state, next, values, bytes, xmin, xminOutcome, xmax, xmaxOutcome, flags}));
  const transaction = (xid, outcome) => outcome && (outcome === 'committed' ? `${xid} ✓` : `${xid} ${outcome}`);
  const chains = versionChains(file, page, slots);
  const rows = slots.map(slot => [
    slot.number, chip(slot, slot.state), slot.bytes, transaction(slot.xmin, slot.xminOutcome),
    transaction(slot.xmax, slot.xmaxOutcome), rowLink(file, slot.next), slot.flags, slot.values]);
  return [
    chains.length > 0 && element('h3', '', 'Version chains'),
    ...chains,
    element('h3', '', 'Slots', element('small', '', '✓ committed')),
    table(['slot', 'state', 'bytes', 'xmin', 'xmax', 'next', 'flags', 'values'], rows, chosen)];
}

function treeContents(file, page, contents) {
  const pageLink = target => link(`page ${target}`, file, target);
  const about = element('h3', '', `Level ${page.level}`,
    element('small', '', ...(contents.right ? ['right sibling: ', pageLink(contents.right)] : ['no right sibling'])));
  if (!contents.entries) return [about];
  if (page.kind === 'leaf') {
    const rows = contents.entries.map(([row, key], index) => [index, rowLink(file.heap, row), key]);
    return [about, table(['entry', 'row', 'key'], rows)];
  }
  const rows = contents.entries.map(([child, key], index) => [index, pageLink(child), key]);
  return [about, table(['entry', 'child', 'keys from'], [['', pageLink(contents.firstChild), 'the lowest'], ...rows])];
}

function spaceBar(page) {
  return element('div', 'bar', ...['live', 'dead', 'free'].map(field => {
    const part = element('span', field === 'live' && inTree(page) ? 'keys' : field);
    part.style.flexGrow = page[field];
    part.title = `${count(page[field], 'byte')} ${field}`;
    return part;
  }));
}

/** The address is #file/page or #file/page/slot, so the browser's history and bookmarks work. */
async function showPage() {
  const address = location.hash;
  const [id, pageNumber, slot] = address.slice(1).split('/').map(Number);
  const file = database.files.find(candidate => candidate.id === id);
  const page = file?.pages[pageNumber];
  if (!page) return;
  maps.forEach(map => map.choose(map.file === file ? page : undefined));
  const contents = await readContents(file, page);
  if (address !== location.hash) return;
  panel.replaceChildren(element('div', '',
    element('nav', '', ...[['previous', -1], ['next', 1]]
      .filter(([, by]) => file.pages[pageNumber + by]).map(([text, by]) => link(text, file, pageNumber + by))),
    element('h2', '', `${titleOf(file)}, page ${pageNumber}`),
    element('p', 'figures', facts(describe(page), contents.lsn !== null && `LSN ${contents.lsn}`)),
    spaceBar(page),
    contents.fault && element('p', 'note damaged', `Damaged: ${contents.fault}.`),
    contents.remark && element('p', 'note', `The log is ahead: ${contents.remark}.`),
    pageNumber >= database.valuePages && element('p', 'note',
      `Values are left out. \`sengi page ${database.name}/${file.file} ${pageNumber}\` shows them, as does a report with a higher --values.`),
    ...(contents.slots ? heapContents(file, page, contents, slot) : inTree(page) ? treeContents(file, page, contents) : [])));
  const chosen = panel.querySelector('.chosen');
  panel.scrollTop = chosen ? chosen.getBoundingClientRect().top - panel.firstChild.getBoundingClientRect().top - panel.clientHeight / 2 : 0;
}

function start() {
  const cards = document.getElementById('files');
  let heap;
  for (const file of database.files) {
    file.pages = readPages(file);
    if (file.kind === 'index') file.heap = heap;
    else cards.append(element('div', 'card'));
    if (file.kind === 'table') heap = file;
    cards.lastChild.append(fileSection(file));
  }
  const filesOf = kind => database.files.filter(file => file.kind === kind).length;
  document.title = `${database.name} · Sengi report`;
  document.getElementById('name').textContent = database.name;
  document.getElementById('facts').textContent = facts(
    count(filesOf('table'), 'table'),
    count(filesOf('index'), 'index', 'indexes'),
    size(sum(database.files, 'pageCount')),
    database.state,
    database.checkpoint !== null && `checkpoint at LSN ${database.checkpoint}`);
  document.getElementById('notes').append(
    ...database.damage.map(text => element('p', 'note damaged', `Damage: ${text}`)),
    ...database.notes.map(text => element('p', 'note', text)));
  drawMaps();
  addEventListener('resize', drawMaps);
  addEventListener('hashchange', showPage);
  matchMedia('(prefers-color-scheme: dark)').addEventListener('change', drawMaps);
  showPage();
}

start();
