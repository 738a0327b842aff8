/** The time that the axis spans until a step ends later. */
const SPAN = 1500;

const copyOf = (id) => document.getElementById(id).content.firstElementChild.cloneNode(true);

/** Draws one lane for each operation, in place of whatever `container` showed. A click on a step calls `onChoose`. */
export class Timeline {
  counts = { page: { reads: 0, wrong: 0 }, worker: { reads: 0, wrong: 0 } };
  #element = copyOf("timeline-template");
  #lanes = new Map();
  #span = 0;
  #onChoose;

  constructor(container, operations, onChoose) {
    this.#onChoose = onChoose;
    for (const operation of operations) {
      const lane = copyOf("lane-template");
      lane.querySelector(".badge").dataset.value = lane.querySelector(".name").textContent = operation;
      this.#lanes.set(operation, lane);
    }
    this.#element.prepend(...this.#lanes.values());
    this.#reach(SPAN);
    container.replaceChildren(this.#element);
  }

  #reach(time) {
    this.#span = Math.max(this.#span, Math.ceil(time / 100) * 100);
    this.#element.style.setProperty("--span", this.#span);
    this.#element.querySelector(".axis-end").textContent = `${this.#span} ms`;
  }

  add(operation, place, { name, value = "none", explanation, start, end }) {
    const wrong = value !== operation;
    this.counts[place].reads++;
    if (wrong) this.counts[place].wrong++;

    const step = copyOf("step-template");
    step.classList.toggle("wrong", wrong);
    step.dataset.value = value;
    step.style.setProperty("--start", start);
    step.style.setProperty("--end", end);
    step.title = step.querySelector(".spoken").textContent = `${name}: read ${value}, ${wrong ? "wrong" : "right"}`;
    step.querySelector(".kind").textContent = name;
    step.querySelector(".value").textContent = wrong ? `${value}✗` : value;
    const button = step.querySelector("button");
    button.addEventListener("click", () => {
      this.#element.querySelector("[aria-current]")?.removeAttribute("aria-current");
      button.setAttribute("aria-current", "true");
      this.#onChoose(`Operation ${operation}, the "${name}" step in the ${place}`, explanation);
    });
    this.#lanes.get(operation).querySelector(`ol.${place}`).append(step);
    this.#reach(end);
  }
}
