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
p { color: var(--soft); margin: .3rem 0 .8rem; max-width: 52rem; }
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
.number { text-align: right; }
td.number { white-space: nowrap; }
.controls { display: flex; flex-wrap: wrap; gap: .5rem .8rem; align-items: center; margin: .6rem 0; font-size: 13px; }
#runs .outcome, #runs .reason { white-space: nowrap; }
#search { width: 18rem; }
#runs td > button { border: 0; padding: 0 .3rem; }
.details { position: sticky; left: .5rem; width: calc(100cqw - 1rem); padding: .5rem 0; }

.entries li { margin-bottom: .4rem; overflow-wrap: anywhere; }
.entries summary { color: var(--soft); font-size: 13px; }
#ratios { max-width: 44rem; }

.charts + p { margin-top: 1.5rem; }
figure { margin: 0; min-width: 0; }
figcaption { display: flex; gap: 1rem; justify-content: space-between; align-items: baseline; font-weight: 600; }
figcaption button { font-weight: 400; white-space: nowrap; }
figure svg { width: 100%; height: auto; --plot-background: Canvas; }
@media print { button, .controls, #latex { display: none; } figure { break-inside: avoid; } }
`;
