// A chart over time. Its legend gives the latest values, or those under the pointer.

import {html, svg, timeOfDay} from './view.js';

const HEIGHT = 160;
const [TOP, RIGHT, BOTTOM, LEFT] = [10, 6, 22, 50];

/** An axis from zero, in round steps of at least `leastStep`. */
export const linear = leastStep => values => {
  const rough = Math.max(leastStep, Math.max(0, ...values) / 4);
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = [1, 2, 5, 10].map(factor => factor * power).find(each => each >= rough);
  const steps = Math.max(2, Math.ceil(Math.max(0, ...values) / step));
  return {
    ticks: Array.from({length: steps + 1}, (_, i) => i * step),
    share: value => value / (steps * step),
  };
};

export const logarithmic = values => {
  const low = Math.floor(Math.log10(Math.min(1e-4, ...values)));
  const high = Math.ceil(Math.log10(Math.max(1e-2, ...values)));
  return {
    ticks: Array.from({length: high - low + 1}, (_, i) => 10 ** (low + i)),
    share: value => (Math.log10(value) - low) / (high - low),
  };
};

export const fraction = () => ({ticks: [0, 0.25, 0.5, 0.75, 1], share: value => value});

/** Splits the points wherever one has no value, or some time has no point. */
function runsOf(points, value, stepMillis) {
  const runs = [];
  let last = null;
  for (const point of points) {
    if (value(point) === undefined) {
      last = null;
      continue;
    }
    if (!last || point.at - last.at > 3 * stepMillis) {
      runs.push([]);
    }
    runs.at(-1).push(point);
    last = point;
  }
  return runs;
}

export class Chart {
  #output = html('output', {});
  #plot;
  #legend = html('div', {class: 'legend'});
  #look;
  #shown;
  #pointer;

  /** The look is {axis, format, hint, stacked, filled}. The hint stands in for missing values. */
  constructor(section, look) {
    this.#look = look;
    this.#plot = svg('svg', {role: 'img', 'aria-label': section.querySelector('h2').textContent});
    section.append(this.#output, this.#plot, this.#legend);
    this.#plot.addEventListener('pointermove', event =>
      this.#pointAt(event.clientX - this.#plot.getBoundingClientRect().left));
    this.#plot.addEventListener('pointerleave', () => this.#pointAt(undefined));
    new ResizeObserver(() => this.#draw()).observe(section);
  }

  /** Each series is {name, colour, value: point => number or undefined, dashed}. */
  show(overview, series, headline) {
    this.#shown = {...overview, series};
    this.#output.textContent = headline;
    this.#draw();
  }

  #pointAt(x) {
    this.#pointer = x;
    this.#draw();
  }

  #draw() {
    if (!this.#shown) {
      return;
    }
    const {now, windowMillis, points, series} = this.#shown;
    const right = this.#plot.clientWidth - RIGHT;
    const x = at => right - (now - at) / windowMillis * (right - LEFT);
    const tops = series.map((each, index) => this.#look.stacked
      ? point => series.slice(0, index + 1).reduce((sum, below) => sum + below.value(point), 0)
      : each.value);
    const values = tops.flatMap(top => points.map(top)).filter(value => value !== undefined);
    const axis = this.#look.axis(values);
    const y = value => HEIGHT - BOTTOM - axis.share(value) * (HEIGHT - BOTTOM - TOP);

    const parts = [
      ...this.#axes(axis, x, y),
      ...series.flatMap((each, index) => this.#shapes(each, tops[index], tops[index - 1], x, y)),
    ];
    if (values.length === 0 || (this.#look.hintAtZero && values.every(value => value === 0))) {
      const hint = points.length === 0 ? 'No samples yet' : this.#look.hint;
      parts.push(svg('text', {class: 'hint', x: (LEFT + right) / 2, y: 60, 'text-anchor': 'middle'}, hint));
    }
    const distance = point => Math.abs(x(point.at) - this.#pointer);
    const pointed = points.filter(point => distance(point) < 20).sort((a, b) => distance(a) - distance(b))[0];
    if (pointed) {
      parts.push(svg('path', {class: 'cursor', d: `M${x(pointed.at)},${TOP}V${HEIGHT - BOTTOM}`}));
    }
    this.#plot.replaceChildren(...parts);
    this.#legend.replaceChildren(
      ...series.map(each => this.#entry(each, pointed ?? points.at(-1))),
      pointed ? `at ${timeOfDay(pointed.at)}` : '');
  }

  #axes(axis, x, y) {
    const {now, windowMillis} = this.#shown;
    const levels = axis.ticks.flatMap(tick => [
      svg('path', {class: 'rule', d: `M${LEFT},${y(tick)}H${x(now)}`}),
      svg('text', {x: LEFT - 6, y: y(tick) + 4, 'text-anchor': 'end'}, this.#look.format(tick)),
    ]);
    const every = windowMillis / 5;
    const times = [0, 1, 2, 3, 4]
      .map(back => (Math.floor(now / every) - back) * every)
      .filter(at => x(now) - x(at) > 10)
      .map(at => svg('text', {x: x(at), y: HEIGHT - 5, 'text-anchor': 'middle'}, timeOfDay(at).slice(0, 5)));
    return [...levels, ...times];
  }

  #shapes(series, top, below, x, y) {
    const {stacked, filled} = this.#look;
    const line = (run, value) => run.map(point => `${x(point.at)},${y(value(point))}`).join('L');
    const shapes = [];
    for (const run of runsOf(this.#shown.points, top, this.#shown.stepMillis)) {
      if (stacked || filled) {
        const floor = stacked && below ? below : () => 0;
        const outline = `M${line(run, top)}L${line([...run].reverse(), floor)}Z`;
        shapes.push(svg('path', {class: stacked ? 'area band' : 'area', d: outline}));
      }
      if (!stacked) {
        // With round caps, the last step makes a dot of a lone point.
        shapes.push(svg('path', {class: series.dashed ? 'trace dashed' : 'trace', d: `M${line(run, top)}h0.01`}));
      }
    }
    shapes.forEach(shape => shape.style.color = `var(--${series.colour})`);
    return shapes;
  }

  #entry(series, point) {
    const swatch = html('i', series.dashed ? {class: 'dashed'} : {});
    swatch.style.color = `var(--${series.colour})`;
    const value = point && series.value(point);
    return html('span', {}, swatch, `${series.name}: `,
      html('b', {}, value === undefined ? '–' : this.#look.format(value)));
  }
}
