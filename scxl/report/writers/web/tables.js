// Tables that can be searched and sorted. Only the rows on view are put on the page.
const FIRST_ROWS = 25, MORE_ROWS = 200;

function element(tag, parent, text = "") {
  const made = parent.appendChild(document.createElement(tag));
  made.textContent = text;
  return made;
}

class ResultTable {
  constructor(parent, data) {
    this.data = data;
    this.rows = data.has_total ? data.rows.slice(0, -1) : [...data.rows];
    this.numeric = data.columns.map((_, at) => data.rows.some((row) => typeof row[at] === "number"));
    this.formats = data.formats.map(({ decimals, percent }) => new Intl.NumberFormat("en", {
      style: percent ? "percent" : "decimal", minimumFractionDigits: decimals, maximumFractionDigits: decimals,
    }));
    Object.assign(this, { most: FIRST_ROWS, wanted: {}, search: "", sortedBy: null });
    const section = element("section", parent);
    element("h2", section, data.title);
    if (this.rows.length > FIRST_ROWS) {
      const box = Object.assign(element("input", section), { type: "search", placeholder: "Search" });
      box.oninput = () => this.show({ search: box.value.toLowerCase() });
    }
    const table = element("table", Object.assign(element("div", section), { className: "wide" }));
    const header = element("tr", element("thead", table));
    data.columns.forEach((name, at) => {
      Object.assign(element("th", header, name), { className: this.numeric[at] ? "number" : "", onclick: () => this.sort(at) });
    });
    this.body = element("tbody", table);
    this.note = Object.assign(element("p", section), { className: "faint" });
    this.more = Object.assign(element("button", section, "Show more"), { onclick: () => this.show({ most: this.most + MORE_ROWS }) });
  }

  // Numbers go largest first and names from A, and the other way at a second click.
  sort(at) {
    if (this.sortedBy === at) this.rows.reverse();
    else if (this.numeric[at]) this.rows.sort((one, other) => (other[at] ?? -1e300) - (one[at] ?? -1e300));
    else this.rows.sort((one, other) => String(one[at] ?? "").localeCompare(other[at] ?? "", "en", { numeric: true }));
    this.show({ sortedBy: at });
  }

  textOf(value, at) {
    if (typeof value === "number") return this.formats[at].format(value);
    return typeof value === "boolean" ? (value ? "Yes" : "No") : value ?? "";
  }

  // `wanted` has a product or a period by its column's name. A row with none there is for all.
  show(changes) {
    Object.assign(this, changes);
    const { columns, rows: all, has_total, left_out } = this.data;
    const wanted = Object.entries(this.wanted).filter(([, value]) => value !== null);
    const filters = wanted.map(([name, value]) => [columns.indexOf(name), value]).filter(([at]) => at >= 0);
    const rows = this.rows.filter((row) => filters.every(([at, value]) => row[at] === value || row[at] === null)
      && (!this.search || row.some((value) => typeof value === "string" && value.toLowerCase().includes(this.search))));
    const total = has_total && rows.length === this.rows.length ? all.slice(-1) : [];
    this.body.replaceChildren();
    for (const row of [...rows.slice(0, this.most), ...total]) {
      const line = Object.assign(element("tr", this.body), { className: total.includes(row) ? "total" : "" });
      row.forEach((value, at) => { element("td", line, this.textOf(value, at)).className = this.numeric[at] ? "number" : ""; });
    }
    this.more.hidden = rows.length <= this.most;
    const unfiltered = wanted.map(([name]) => name).filter((name) => !columns.includes(name));
    this.note.textContent = [
      this.more.hidden ? "" : `The first ${this.most} of ${rows.length.toLocaleString("en")} rows.`,
      left_out ? `A further ${left_out.toLocaleString("en")} rows are only in the workbook.` : "",
      unfiltered.length ? `This table is for every ${unfiltered.join(" and ").toLowerCase()}.` : "",
    ].join(" ");
  }
}
