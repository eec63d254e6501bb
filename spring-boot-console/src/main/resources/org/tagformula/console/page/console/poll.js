// Repeats a reading of the service, and remembers whether the latest one failed.

const PAUSE_MILLIS = 1000;

export class Poll {
  failure = null;
  #begun = 0;
  #ended = 0;
  #timer;

  constructor(read, onEnd) {
    Object.assign(this, { read, onEnd });
  }

  /** Reads at once, and again after a pause. Only the latest reading is waited for, so a slow one holds no later one back. */
  async now() {
    clearTimeout(this.#timer);
    const number = ++this.#begun;
    const failure = await this.read().then(() => null, (error) => error);
    if (number === this.#begun) this.#timer = setTimeout(() => this.now(), PAUSE_MILLIS);
    if (number > this.#ended) {
      this.#ended = number;
      this.failure = failure;
      this.onEnd();
    }
  }
}
