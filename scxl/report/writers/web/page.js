const report = JSON.parse(document.getElementById("data").textContent);
const networkMap = report.map && new NetworkMap(document.getElementById("map"), report.map);
const resultTables = report.tables.map((table) => new ResultTable(document.getElementById("tables"), table));
const wanted = { Product: null, Period: null };

function refresh() {
  networkMap?.filter(wanted.Product, wanted.Period);
  resultTables.forEach((table) => table.show({ wanted }));
}

function offer(axis, names) {
  if (names.length < 2) return;
  const list = element("select", element("label", document.getElementById("filters"), `${axis} `));
  list.id = axis.toLowerCase();
  ["All", ...names].forEach((name) => element("option", list, name));
  list.onchange = () => {
    wanted[axis] = list.selectedIndex ? names[list.selectedIndex - 1] : null;
    refresh();
  };
}

if (networkMap) {
  const { kinds, places, products, periods, is_mapped } = report.map;
  const marks = { Plant: "▲", DC: "■", Customer: "●" };
  const present = kinds.filter((_, kind) => places.kind.includes(kind)).map(({ title }) => `${marks[title] ?? "◆"} ${title}`);
  document.getElementById("legend").textContent = `${present.join("  ")}.`
    + (places.open.includes(0) ? " Pale grey sites are closed." : "")
    + (is_mapped ? " Customers have their main source's colour." : "");
  offer("Product", products);
  offer("Period", periods);
}
refresh();
