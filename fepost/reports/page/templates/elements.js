// The table of elements: filter, sort and show more. Text only ever enters the page through textContent.
"use strict";

const data = JSON.parse(document.getElementById("data").textContent);

function unpack([type, text]) {
  const binary = atob(text), bytes = new Uint8Array(binary.length);
  for (let i = 0; i < binary.length; i++) bytes[i] = binary.charCodeAt(i);
  return new window[type](bytes.buffer);
}

for (const column of Object.values(data.columns)) {
  if (column.numbers !== undefined) column.numbers = unpack(column.numbers);
  else column.codes = unpack(column.codes);
}

function cellText(name, row) {
  const column = data.columns[name];
  if (column.labels) return column.labels[column.codes[row]];
  const value = column.numbers[row];
  if (!Number.isFinite(value)) return Number.isNaN(value) ? "–" : "∞";
  if (name === "f_mu" || value < 0.01 || value >= 1000) return String(Number(value.toPrecision(4)));
  let decimals = 3;
  const likeRequired = () => value !== data.required && value.toFixed(decimals) === data.required.toFixed(decimals);
  while (name === "hclpf" && decimals < 9 && likeRequired()) decimals++;
  return value.toFixed(decimals);
}

function cellClass(name, row) {
  const column = data.columns[name];
  return column.numbers ? "number" : column.classes ? "status " + column.classes[column.codes[row]] : name;
}

function append(parent, tag, properties) {
  return parent.appendChild(Object.assign(document.createElement(tag), properties));
}

(function setUpTable() {
  const [table, filter, status, more, count] = ["elements", "filter", "status", "more", "count"]
    .map((id) => document.getElementById(id));
  const headings = [...table.tHead.rows[0].cells], firstRows = table.tBodies[0].rows.length;
  const searched = ["element", "kind", "group", "section", "check", "note"].map((name) => data.columns[name]);
  let order = Array.from(data.columns.status.codes.keys()), matching = order, shown = firstRows;

  function draw() {
    const body = document.createElement("tbody");
    for (const row of matching.slice(0, shown)) {
      const onclick = () => document.dispatchEvent(new CustomEvent("choose", { detail: row }));
      const line = append(body, "tr", { onclick });
      for (const { dataset: { name } } of headings) {
        append(line, "td", { textContent: cellText(name, row), className: cellClass(name, row) });
      }
    }
    table.tBodies[0].replaceWith(body);
    count.textContent = data.count.replace("{shown}", body.rows.length).replace("{total}", matching.length);
    more.hidden = shown >= matching.length;
  }

  function applyFilter() {
    matching = status.value ? order.filter((row) => data.columns.status.codes[row] === Number(status.value)) : order;
    for (const word of filter.value.toLowerCase().split(/\s+/).filter(Boolean)) {
      const hits = searched.map((column) => column.labels.map((label) => label.toLowerCase().includes(word)));
      matching = matching.filter((row) => searched.some((column, index) => hits[index][column.codes[row]]));
    }
    shown = firstRows;
    draw();
  }

  function sortKeys(column) {
    if (column.numbers) return column.numbers;
    const { compare } = new Intl.Collator(document.documentElement.lang, { numeric: true }), ranks = [];
    const { labels } = column, numbers = labels.map(Number);
    const byLabel = numbers.some(Number.isNaN) ? (a, b) => compare(labels[a], labels[b]) : (a, b) => numbers[a] - numbers[b];
    const sorted = Array.from(labels.keys()).sort(byLabel);
    sorted.forEach((code, rank) => { ranks[code] = rank; });
    return Array.from(column.codes, (code) => ranks[code]);
  }

  function sortBy(heading) {
    const sign = heading.ariaSort === "ascending" ? -1 : 1, keys = sortKeys(data.columns[heading.dataset.name]);
    for (const other of headings) other.ariaSort = null;
    heading.ariaSort = sign > 0 ? "ascending" : "descending";
    // Rows without a value go last either way.
    order.sort((a, b) => Number.isNaN(keys[a]) - Number.isNaN(keys[b]) || sign * (keys[a] - keys[b]) || a - b);
    applyFilter();
  }

  data.columns.status.labels.forEach((text, value) => append(status, "option", { text, value }));
  for (const heading of headings) {
    heading.tabIndex = 0;
    heading.onclick = () => sortBy(heading);
    heading.onkeydown = (event) => { if (event.key === "Enter") sortBy(heading); };
  }
  filter.oninput = status.onchange = applyFilter;
  more.onclick = () => { shown += 200; draw(); };
  draw();
})();
