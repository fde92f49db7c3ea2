// The network on a canvas. Points are in the pixels of the whole view; `view` moves and scales them.
const LOOK = { sea: "#e4eef6", land: "#fafaf7", coast: "#b5bec8", border: "#d9dde2", ink: "#1f2937", faint: "#6b7280" };
const SHARPNESS = 2, MOST_ZOOM = 400, THICKEST = 7, TIP_REACH = 12, TIP_LINES = 4;
// Customers are named once no more than this many are in view.
const MOST_NAMED = 120;

const amountText = (amount) => amount.toLocaleString("en", { maximumFractionDigits: amount < 100 ? 2 : 0 });

class NetworkMap {
  constructor(section, data) {
    this.data = data;
    this.places = data.places;
    [this.width, this.height] = data.size;
    this.canvas = section.querySelector("canvas");
    this.tip = section.querySelector("#tip");
    this.canvas.width = this.width * SHARPNESS;
    this.canvas.height = this.height * SHARPNESS;
    this.pen = this.canvas.getContext("2d");
    this.view = { zoom: 1, x: 0, y: 0 };
    this.outlines = Object.fromEntries(["land", "lakes", "borders"].map((name) => [name, this.pathOf(data[name])]));
    this.listen(section);
    section.hidden = false;
  }

  pathOf(lines) {
    const path = new Path2D();
    for (const steps of lines) {
      let x = 0, y = 0;
      for (let at = 0; at < steps.length; at += 2) {
        x += steps[at] * this.data.grain;
        y += steps[at + 1] * this.data.grain;
        if (at) path.lineTo(x, y); else path.moveTo(x, y);
      }
    }
    return path;
  }

  // Adds up the flows of one product and one period, each of which may be null for all.
  filter(product, period) {
    const { flows, products, periods } = this.data, count = this.places.name.length, lanes = new Map();
    this.received = new Float64Array(count);
    this.sent = new Float64Array(count);
    flows.amount.forEach((amount, at) => {
      if (product !== null && products[flows.product[at]] !== product) return;
      if (period !== null && periods[flows.period[at]] !== period) return;
      const start = flows.start[at], end = flows.end[at], key = start * count + end;
      if (!lanes.has(key)) lanes.set(key, { start, end, amount: 0 });
      lanes.get(key).amount += amount;
      this.sent[start] += amount;
      this.received[end] += amount;
    });
    this.lanes = [...lanes.values()].sort((one, other) => other.amount - one.amount);
    this.colours = [...this.places.colour];
    for (const lane of [...this.lanes].reverse()) {
      if (this.data.is_mapped && this.isCustomer(lane.end)) this.colours[lane.end] = this.places.colour[lane.start];
    }
    const customers = this.received.filter((_, place) => this.isCustomer(place));
    this.mostReceived = customers.reduce((most, amount) => Math.max(most, amount), 0) || 1;
    this.largestDot = Math.min(Math.max(100 / Math.sqrt(customers.length), 3), 8);
    this.draw();
  }

  isCustomer(place) { return this.places.kind[place] === this.data.customer; }

  pointOf(place) {
    const [x, y] = this.places.point[place], { zoom } = this.view;
    return [x * zoom + this.view.x, y * zoom + this.view.y];
  }

  radiusOf(place) {
    if (!this.isCustomer(place)) return this.places.open[place] ? 8 : 4;
    const grown = Math.min(this.largestDot * this.view.zoom ** 0.4, 9);
    return grown * (0.35 + 0.65 * Math.sqrt(this.received[place] / this.mostReceived));
  }

  draw() {
    const { pen, view, outlines } = this;
    pen.setTransform(SHARPNESS, 0, 0, SHARPNESS, 0, 0);
    pen.fillStyle = this.data.has_sea ? LOOK.sea : "#fff";
    pen.fillRect(0, 0, this.width, this.height);
    pen.save();
    pen.transform(view.zoom, 0, 0, view.zoom, view.x, view.y);
    pen.lineWidth = 0.5 / view.zoom;
    for (const [path, colour] of [[outlines.land, LOOK.land], [outlines.lakes, LOOK.sea]]) {
      pen.fillStyle = colour;
      pen.fill(path);
    }
    for (const [path, colour] of [[outlines.borders, LOOK.coast], [outlines.land, LOOK.faint]]) {
      pen.strokeStyle = colour;
      pen.stroke(path);
    }
    pen.restore();
    this.drawLanes();
    const shown = [...this.places.name.keys()].filter((place) => {
      const [x, y] = this.pointOf(place);
      return x > -10 && y > -10 && x < this.width + 10 && y < this.height + 10;
    });
    const rank = (place) => (!this.places.open[place] ? 0 : this.isCustomer(place) ? 1 : 2);
    this.shown = shown.sort((one, other) => rank(one) - rank(other) || this.received[one] - this.received[other]);
    this.shown.forEach((place) => this.drawMark(place));
    this.drawNames();
  }

  drawLanes() {
    const { pen } = this, scale = THICKEST / (this.lanes[0]?.amount || 1);
    pen.globalAlpha = 0.4;
    for (const { start, end, amount } of this.lanes) {
      pen.strokeStyle = this.isCustomer(end) ? this.colours[start] : this.data.kinds[this.places.kind[start]].colour;
      pen.lineWidth = Math.max(amount * scale, 0.5);
      pen.beginPath();
      pen.moveTo(...this.pointOf(start));
      pen.lineTo(...this.pointOf(end));
      pen.stroke();
    }
    pen.globalAlpha = 1;
  }

  drawMark(place) {
    const { pen } = this, [x, y] = this.pointOf(place), radius = this.radiusOf(place);
    pen.fillStyle = this.colours[place];
    pen.beginPath();
    if (this.isCustomer(place)) {
      pen.arc(x, y, radius, 0, 2 * Math.PI);
      pen.fill();
      return;
    }
    const title = this.data.kinds[this.places.kind[place]].title;
    const corners = title === "Plant" ? 3 : 4, turn = title === "DC" ? Math.PI / 4 : 0;
    for (let corner = 0; corner < corners; corner++) {
      const angle = turn + (2 * Math.PI * corner) / corners;
      pen.lineTo(x + 1.3 * radius * Math.sin(angle), y - 1.3 * radius * Math.cos(angle));
    }
    pen.closePath();
    pen.fill();
    pen.lineWidth = 1;
    pen.strokeStyle = this.places.open[place] ? LOOK.ink : "#fff";
    pen.stroke();
  }

  // Open sites are named first. A name that would cover a site or another name is left out.
  drawNames() {
    const { pen } = this, isMajor = (place) => this.places.open[place] && !this.isCustomer(place);
    const majors = this.shown.filter(isMajor), named = this.shown.length <= MOST_NAMED ? this.shown : majors;
    const taken = majors.map((place) => this.pointOf(place)).map(([x, y]) => [x - 9, y - 9, x + 9, y + 9]);
    const isFree = ([left, top, right, bottom]) => left >= 0 && right <= this.width && top >= 0 && bottom <= this.height
      && !taken.some((box) => left < box[2] && box[0] < right && top < box[3] && box[1] < bottom);
    Object.assign(pen, { textBaseline: "top", lineWidth: 3, lineJoin: "round", strokeStyle: "#fff" });
    for (const place of [...named].reverse()) {
      pen.font = isMajor(place) ? "600 13px sans-serif" : "11px sans-serif";
      pen.fillStyle = isMajor(place) ? LOOK.ink : LOOK.faint;
      const name = this.places.name[place], [x, y] = this.pointOf(place), gap = this.radiusOf(place) + 4;
      const wide = pen.measureText(name).width, high = 13;
      const spots = [[x + gap, y - 6], [x - gap - wide, y - 6], [x - wide / 2, y - gap - high], [x - wide / 2, y + gap]];
      const box = spots.map(([left, top]) => [left, top, left + wide, top + high]).find(isFree);
      if (!box) continue;
      taken.push(box);
      pen.strokeText(name, box[0], box[1]);
      pen.fillText(name, box[0], box[1]);
    }
  }

  moveTo(zoom, x, y) {
    const { beyond } = this.data;
    const kept = (value, size) => Math.min(Math.max(value, size - (1 + beyond) * size * zoom), beyond * size * zoom);
    this.view = { zoom, x: kept(x, this.width), y: kept(y, this.height) };
    this.tip.hidden = true;
    this.frame ??= requestAnimationFrame(() => {
      this.frame = null;
      this.draw();
    });
  }

  zoomBy(factor, [x, y] = [this.width / 2, this.height / 2]) {
    const { view } = this, zoom = Math.min(Math.max(view.zoom * factor, 1 / (1 + 2 * this.data.beyond)), MOST_ZOOM);
    this.moveTo(zoom, x - ((x - view.x) * zoom) / view.zoom, y - ((y - view.y) * zoom) / view.zoom);
  }

  listen(section) {
    const { canvas } = this, scale = () => this.width / canvas.clientWidth;
    const pointAt = (event) => [event.offsetX * scale(), event.offsetY * scale()];
    let held = null;
    canvas.addEventListener("wheel", (event) => {
      event.preventDefault();
      this.zoomBy(event.deltaY < 0 ? 1.25 : 0.8, pointAt(event));
    }, { passive: false });
    canvas.addEventListener("dblclick", (event) => this.zoomBy(2, pointAt(event)));
    canvas.addEventListener("pointerdown", (event) => {
      held = pointAt(event);
      this.showTip(held, event);
    });
    canvas.addEventListener("pointermove", (event) => {
      const now = pointAt(event), { view } = this;
      if (held && event.buttons) this.moveTo(view.zoom, view.x + now[0] - held[0], view.y + now[1] - held[1]);
      else this.showTip(now, event);
      held = event.buttons ? now : null;
    });
    canvas.addEventListener("pointerleave", () => { this.tip.hidden = true; });
    section.querySelector("#in").onclick = () => this.zoomBy(1.6);
    section.querySelector("#out").onclick = () => this.zoomBy(1 / 1.6);
    section.querySelector("#whole").onclick = () => this.moveTo(1, 0, 0);
  }

  // Of places at one spot, the one drawn last wins.
  showTip([x, y], event) {
    let nearest = null, least = TIP_REACH;
    for (const place of this.shown) {
      const [across, down] = this.pointOf(place), distance = Math.hypot(across - x, down - y);
      if (distance <= least) [nearest, least] = [place, distance];
    }
    this.tip.hidden = nearest === null;
    if (nearest === null) return;
    this.tip.textContent = this.describe(nearest).join("\n");
    this.tip.style.left = `${Math.max(Math.min(event.offsetX + 14, this.canvas.clientWidth - this.tip.offsetWidth), 0)}px`;
    this.tip.style.top = `${event.offsetY + 14}px`;
  }

  describe(place) {
    const { name, kind, open } = this.places;
    const sources = this.lanes.filter((lane) => lane.end === place), served = this.lanes.filter((lane) => lane.start === place);
    const lines = [`${name[place]} (${this.data.kinds[kind[place]].title}${open[place] ? "" : ", closed"})`];
    lines.push(...sources.slice(0, TIP_LINES).map((lane) => `Gets ${amountText(lane.amount)} from ${name[lane.start]}`));
    if (sources.length > TIP_LINES) lines.push(`Gets ${amountText(this.received[place])} in all`);
    if (served.length) {
      lines.push(`Sends ${amountText(this.sent[place])} to ${served.length > 1 ? `${served.length} places` : name[served[0].end]}`);
    }
    return lines;
  }
}
