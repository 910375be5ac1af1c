export const STYLE = `
:root {
  color-scheme: light dark;
  --line: #8884;
  --wash: #8881;
  --bad: light-dark(#b3261e, #ff8a80);
  --soft: light-dark(#555, #aaa);
}
body { font: 15px/1.5 system-ui, sans-serif; max-width: 76rem; margin: 0 auto; padding: 1rem clamp(.75rem, 3vw, 1.5rem) 4rem; }
h1 { margin: .5rem 0 0; }
h2 { margin: 2.2rem 0 .3rem; }
h3, h4 { margin: 0; font-size: 1rem; overflow-wrap: anywhere; }
h4 { font-size: 13px; }
p { color: var(--soft); margin: .3rem 0 .8rem; max-width: 52rem; overflow-wrap: anywhere; }
.lead { color: inherit; font-size: 1.15rem; font-weight: 600; overflow-wrap: anywhere; }
nav { position: sticky; top: 0; z-index: 1; background: Canvas; border-bottom: 1px solid var(--line); display: flex; flex-wrap: wrap; gap: 0 1rem; font-size: 13px; }
nav a { padding: .3rem 0; }
h2 { scroll-margin-top: 4.2rem; }
.note, .failed .outcome { color: var(--bad); }
button, input, select { font: inherit; font-size: 13px; max-width: 100%; }
button, select, input[type=search], a[download] {
  color: inherit; background: Canvas; border: 1px solid #8887; border-radius: 5px; padding: .15rem .55rem;
}
a[download] { font-size: 13px; text-decoration: none; display: inline-block; }
button, summary { cursor: pointer; }
button:disabled { opacity: .4; cursor: default; }
pre { background: var(--wash); border-radius: 5px; margin: .2rem 0 .7rem; padding: .5rem .7rem; font-size: 12px;
  white-space: pre-wrap; overflow-wrap: anywhere; max-height: 16rem; overflow-y: auto; }
.spec, .command, #latex pre { user-select: all; }

#findings, .charts, .details { display: grid; gap: 1rem 2rem; grid-template-columns: repeat(auto-fit, minmax(min(100%, 28rem), 1fr)); }
/* A figure that stands alone is as large as the others. */
.charts { grid-template-columns: repeat(auto-fill, minmax(min(100%, 28rem), 1fr)); }
#findings { gap: .8rem; margin: .6rem 0; }
#findings section { background: var(--wash); border: 1px solid var(--line); border-radius: 8px; padding: .7rem 1rem; overflow-wrap: anywhere; }
#findings p { margin: 0; }
#findings ul { margin: .4rem 0 0; padding-left: 1.2rem; }
#findings ul ul { margin: 0; }
#settings { display: grid; grid-template-columns: fit-content(35%) 1fr; gap: .15rem 1.2rem; font-size: 13px; overflow-wrap: anywhere; }
#settings dt { color: var(--soft); }
#settings dd { margin: 0; }
#latex { margin-top: .6rem; }

.scroll { overflow-x: auto; container-type: inline-size; }
table { border-collapse: collapse; width: 100%; font-size: 13px; font-variant-numeric: tabular-nums; }
th, td { padding: .3rem .5rem; border-bottom: 1px solid var(--line); text-align: left; vertical-align: baseline; }
th { vertical-align: bottom; }
#summary-table td:first-child { min-width: 7rem; }
.number { text-align: right; }
td.number { white-space: nowrap; }
.controls { display: flex; flex-wrap: wrap; gap: .5rem .8rem; align-items: center; margin: .6rem 0; font-size: 13px; }
#runs th, #runs td { padding-inline: .35rem; }
#runs td.outcome { min-width: 10rem; }
#runs td.solver, #runs td.situation { min-width: 6rem; overflow-wrap: anywhere; }
#runs small { display: block; color: var(--soft); font-size: 12px; line-height: 1.3; }
#runs th { cursor: pointer; }
#runs th button { border: 0; padding: 0; font-weight: inherit; text-align: inherit; }
#runs th[aria-sort=ascending]::after { content: '▲'; display: block; font-size: 10px; }
#runs th[aria-sort=descending]::after { content: '▼'; display: block; font-size: 10px; }
@media (min-width: 48rem) {
  #runs.crowded th.number button { writing-mode: vertical-rl; rotate: 180deg; max-height: 7.5rem; text-align: start; line-height: 1.15; }
}
#search { width: 18rem; }
#runs td:has(> button) { padding: 0; }
#runs td > button { border: 0; padding: 0; width: 2rem; height: 2rem; }
@media (pointer: coarse), (max-width: 30rem) { #runs td > button { width: 2.75rem; height: 2.75rem; } }
.details { position: sticky; left: .5rem; width: calc(100cqw - 1rem); padding: .5rem 0; }

li { overflow-wrap: anywhere; }
.entries li { margin-bottom: .4rem; }
.entries summary { color: var(--soft); font-size: 13px; }
#ratios { max-width: 44rem; overflow-x: auto; }
#ratios svg { min-width: 28rem; }

.charts + p { margin-top: 1.5rem; }
figure { margin: 0; min-width: 0; }
figcaption { display: flex; gap: 1rem; justify-content: space-between; align-items: baseline; font-weight: 600; }
figcaption button { font-weight: 400; white-space: nowrap; }
figure svg { width: 100%; height: auto; --plot-background: Canvas; }
@media print { figcaption button, td > button, nav, .controls, #latex { display: none; } figure { break-inside: avoid; } }
`;
