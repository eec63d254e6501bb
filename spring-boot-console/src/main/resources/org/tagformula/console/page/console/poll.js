// Repeats a reading of the service, and remembers whether the latest one failed.

const PAUSE_MILLIS = 1000;

export class Poll {
  failure = null;
  #begun = 0;
  #ended = 0;

  constructor(read, onEnd) {
    Object.assign(this, { read, onEnd });
  }

  async now() {
    const number = ++this.#begun;
    const failure = await this.read().then(() => null, (error) => error);
    if (number > this.#ended) {
      this.#ended = number;
      this.failure = failure;
      this.onEnd();
    }
  }

  start() {
    return this.now().finally(() => setTimeout(() => this.start(), PAUSE_MILLIS));
  }
}
