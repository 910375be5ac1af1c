import type { Sparsity } from '../problem/messages.js';

export function drawSparsity({ size, density }: Sparsity, canvas: HTMLCanvasElement): void {
  const cell = Math.ceil(600 / size);
  const spacing = cell >= 24 ? 1 : 0;
  const densest = density.reduce((a, b) => Math.max(a, b));
  canvas.width = canvas.height = cell * size;
  const context = canvas.getContext('2d')!;
  context.fillStyle = getComputedStyle(canvas).color;
  density.forEach((share, k) => {
    context.globalAlpha = share && 0.3 + 0.7 * Math.sqrt(share / densest);
    context.fillRect((k % size) * cell, Math.floor(k / size) * cell, cell - spacing, cell - spacing);
  });
}
