<template>
  <div class="halieus" :aria-busy="String(waiting)">
    <header>
      <div class="sea">
        <h1>Halieus<span v-if="shown.name"> · {{ shown.name }}</span></h1>
        <p>{{ shown.description }}</p>
      </div>
      <template v-if="isReady">
        <div class="date">
          <div role="timer" aria-label="Date">{{ shown.date }}</div>
          <p v-if="shown.ended" class="ended" role="status">The run has ended. Press Reset.</p>
        </div>
        <div class="controls" role="group" aria-label="Run">
          <!-- aria-disabled, because a disabled button would lose the keyboard's focus -->
          <button class="main" :aria-disabled="String(playing || shown.ended)" @click="play">
            <svg viewBox="0 0 12 12" aria-hidden="true"><path d="M2 1l9 5-9 5z" /></svg>Play
          </button>
          <button :aria-disabled="String(!playing)" @click="pause">
            <svg viewBox="0 0 12 12" aria-hidden="true"><path d="M2 1h3v10H2zM7 1h3v10H7z" /></svg>Pause
          </button>
          <button :aria-disabled="String(shown.ended)" @click="pauseAnd('step')">
            <svg viewBox="0 0 12 12" aria-hidden="true"><path d="M1 1l7 5-7 5zM9 1h2v10H9z" /></svg>Step
          </button>
          <button @click="pauseAnd('reset')">
            <svg viewBox="0 0 12 12" aria-hidden="true"><path d="M11 1L4 6l7 5zM1 1h2v10H1z" /></svg>Reset
          </button>
        </div>
      </template>
    </header>
    <div class="progress"><div :style="{ width: 100 * (shown.progress || 0) + '%' }"></div></div>

    <details v-if="isReady && shown.warnings.length" class="warnings">
      <summary>{{ shown.warnings.length }} {{ shown.warnings.length > 1 ? "warnings" : "warning" }} about this configuration</summary>
      <p v-for="line in shown.warnings">{{ line }}</p>
    </details>

    <div class="body">
      <!-- Hidden but laid out while it loads, so that the first request knows the figures' sizes. -->
      <div class="panels" ref="panels" :style="{ visibility: isReady ? 'visible' : 'hidden' }">
        <section class="map">
          <div class="heading">
            <h2>Where the fish are</h2>
            <label for="halieus-species">Species</label>
            <span class="swatch" :style="{ background: speciesColour }"></span>
            <select id="halieus-species" v-model="species" @change="ask('show')">
              <option :value="null">All species</option>
              <option v-for="[name] in shown.species" :value="name">{{ name }}</option>
            </select>
          </div>
          <div class="box"><canvas data-figure="map" role="img" aria-label="Biomass map"></canvas></div>
        </section>
        <section>
          <div class="heading"><h2>Biomass over time</h2><p>yearly means</p></div>
          <div class="box"><canvas data-figure="history" role="img" aria-label="Biomass over time"></canvas></div>
        </section>
        <section>
          <div class="heading"><h2>Size spectrum</h2><p>all species; a steeper line means fewer large fish</p></div>
          <div class="box"><canvas data-figure="spectrum" role="img" aria-label="Size spectrum"></canvas></div>
        </section>
      </div>

      <div v-if="shown.errors" class="notice errors" role="alert">
        <h2>This sea cannot run</h2>
        <p v-for="line in shown.errors">{{ line }}</p>
        <p class="hint">Put that right, then reload this page.</p>
      </div>
      <div v-else-if="!isReady" class="notice" role="status">
        <v-progress-circular indeterminate color="#0b5c8a"></v-progress-circular>
        <h2>Preparing the sea</h2>
        <p class="hint">The first time, the model is compiled for this computer, which takes up to half a minute.</p>
      </div>
    </div>
  </div>
</template>

<script>
module.exports = {
  data() {
    return { shown: {}, playing: false, waiting: false, species: null, queue: [], framesPerSecond: 12 };
  },
  computed: {
    isReady() {
      return Boolean(this.shown.date);
    },
    speciesColour() {
      return new Map(this.shown.species).get(this.species) || "transparent";
    },
  },
  mounted() {
    // It also fires once at the start, which asks for the first frame.
    this.observer = new ResizeObserver(() => this.ask("show"));
    this.observer.observe(this.$refs.panels);
  },
  beforeDestroy() {
    this.observer.disconnect();
    this.pause();
  },
  watch: {
    // The play loop: show a frame, then ask for the next. So a slow machine never builds up a backlog.
    async frame(frame) {
      await this.paint(frame.pictures || {});
      this.shown = frame;
      this.waiting = false;
      document.title = frame.name ? `${frame.name} · Halieus` : "Halieus";
      if (frame.ended || frame.errors) this.pause();
      if (this.queue.length) this.send(this.queue.shift());
      else if (this.playing) this.stepSoon();
    },
  },
  methods: {
    play() {
      if (this.playing || this.shown.ended) return;
      this.playing = true;
      if (!this.waiting) this.send("step");
    },
    pause() {
      this.playing = false;
      clearTimeout(this.timer);
    },
    pauseAnd(action) {
      this.pause();
      this.ask(action);
    },
    stepSoon() {
      this.timer = setTimeout(() => this.send("step"), this.sentAt + 1000 / this.framesPerSecond - performance.now());
    },
    ask(action) {
      if (!this.waiting) this.send(action);
      else if (action === "reset") this.queue = [action];
      else if (action === "step" || !this.queue.length) this.queue.push(action);
    },
    send(action) {
      clearTimeout(this.timer);
      this.waiting = true;
      this.sentAt = performance.now();
      const boxes = {};
      for (const canvas of this.canvases()) boxes[canvas.dataset.figure] = [canvas.clientWidth, canvas.clientHeight];
      const number = (this.frame.number || 0) + 1;
      this.request({ number, action, species: this.species, boxes, density: window.devicePixelRatio });
    },
    // All pictures are decoded before any is drawn, so that nothing flickers.
    async paint(pictures) {
      const canvases = this.canvases().filter((canvas) => pictures[canvas.dataset.figure]);
      const bitmaps = await Promise.all(canvases.map((canvas) => this.decode(pictures[canvas.dataset.figure])));
      canvases.forEach((canvas, index) => {
        const bitmap = bitmaps[index];
        if (canvas.width !== bitmap.width) canvas.width = bitmap.width;
        if (canvas.height !== bitmap.height) canvas.height = bitmap.height;
        canvas.getContext("2d").drawImage(bitmap, 0, 0);
        bitmap.close();
      });
    },
    decode(base64) {
      const text = atob(base64);
      const bytes = new Uint8Array(text.length);
      for (let index = 0; index < text.length; index++) bytes[index] = text.charCodeAt(index);
      return createImageBitmap(new Blob([bytes], { type: "image/png" }));
    },
    canvases() {
      return Array.from(this.$refs.panels.querySelectorAll("canvas"));
    },
  },
};
</script>

<style id="halieus-page">
html:has(.halieus) { overflow: hidden; }
.halieus { position: fixed; inset: 0; z-index: 1; display: flex; flex-direction: column; background: #eef2f5; color: #22313f; }
.halieus.halieus p { margin: 0; }

.halieus header { display: flex; flex-wrap: wrap; align-items: center; gap: 8px 28px; min-height: 64px; padding: 8px 16px; background: #0c2d48; color: white; }
.halieus .sea { flex: 1 1 180px; min-width: 0; }
.halieus .sea > * { overflow: hidden; text-overflow: ellipsis; white-space: nowrap; }
.halieus h1 { font-size: 21px; font-weight: 500; line-height: 1.25; }
.halieus h1 span { font-weight: 300; }
.halieus header p { font-size: 13px; color: #b9cfdf; }
.halieus .date { width: 230px; font-size: 20px; line-height: 1.3; white-space: nowrap; font-variant-numeric: tabular-nums; }
.halieus .progress { height: 4px; flex: none; background: #c9d6e0; }
.halieus .progress div { height: 100%; background: #56b4e9; }

.halieus .controls { display: flex; flex-wrap: wrap; gap: 8px; }
.halieus button { display: flex; align-items: center; gap: 8px; height: 40px; padding: 0 16px; border: 1px solid #7f9db5; border-radius: 6px; font-size: 15px; font-weight: 500; color: white; }
.halieus button svg { width: 12px; fill: currentColor; }
.halieus button:hover { background: #1c486c; }
.halieus button.main { border-color: white; background: white; color: #0c2d48; }
.halieus button[aria-disabled="true"] { opacity: 0.4; cursor: default; }
.halieus :focus-visible { outline: 3px solid #e69f00; outline-offset: 2px; }

.halieus .warnings { flex: none; max-height: 30vh; overflow: auto; padding: 4px 16px; background: #fdf3d8; font-size: 13px; overflow-wrap: anywhere; }
.halieus .warnings summary { cursor: pointer; }
.halieus .warnings p { padding: 3px 14px; }

.halieus .body { position: relative; flex: 1; min-height: 0; overflow: auto; }
.halieus .panels { display: grid; grid-template: 1.1fr 1fr / minmax(0, 1.35fr) minmax(0, 1fr); gap: 12px; height: 100%; min-height: 520px; padding: 12px; }
.halieus section { display: flex; flex-direction: column; padding: 8px 12px; border-radius: 8px; background: white; box-shadow: 0 1px 2px #0c2d4826; }
.halieus section.map { grid-row: span 2; }
.halieus .heading { display: flex; align-items: baseline; gap: 10px; white-space: nowrap; font-size: 14px; }
.halieus .heading p { overflow: hidden; text-overflow: ellipsis; font-size: 13px; color: #66737f; }
.halieus h2 { font-size: 17px; font-weight: 500; }
.halieus label { margin-left: auto; }
.halieus select { min-width: 0; max-width: 220px; height: 32px; padding: 0 8px; border: 1px solid #66737f; border-radius: 6px; appearance: auto; color: inherit; }
.halieus .swatch { order: 1; flex: none; align-self: center; width: 14px; height: 14px; border-radius: 50%; }
.halieus .box { position: relative; flex: 1; }
.halieus canvas { position: absolute; width: 100%; height: 100%; }

.halieus .notice { position: absolute; top: 15%; left: 0; right: 0; display: grid; justify-items: center; gap: 12px; width: min(820px, 90%); margin: auto; padding: 28px; border-radius: 8px; background: white; overflow-wrap: anywhere; }
.halieus .errors { justify-items: start; border-left: 6px solid #d55e00; }
.halieus .hint { color: #66737f; }

@media (max-width: 900px) {
  .halieus .panels { grid-template: 1.8fr 1.1fr 1fr / minmax(0, 1fr); min-height: 880px; }
  .halieus section.map { grid-row: auto; }
}
</style>
