// Users' text for LaTeX, in commands that pdflatex knows without any package.

/** From entries such as "λlambda": a character, and then its command. */
const commands = (list: string, format: (command: string) => string): [string, string][] =>
  list
    .trim()
    .split(/\s+/)
    .map((entry) => [entry[0], format(entry.slice(1))]);

const GREEK = `αalpha βbeta γgamma δdelta εvarepsilon ϵepsilon ζzeta ηeta θtheta ϑvartheta ιiota κkappa λlambda μmu νnu ξxi
  πpi ρrho σsigma ςvarsigma τtau υupsilon φvarphi ϕphi χchi ψpsi ωomega
  ΓGamma ΔDelta ∆Delta ΘTheta ΛLambda ΞXi ΠPi ΣSigma ΥUpsilon ΦPhi ΨPsi ΩOmega`;
/** Greek letters that have no command, since they look like Latin ones. */
const LOOK_ALIKES = 'ΑA ΒB ΕE ΖZ ΗH ΙI ΚK ΜM ΝN ΟO ΡP ΤT ΧX οo';
const SIGNS = `±pm ∓mp ×times ÷div ·cdot ⋅cdot ∘circ ∗ast ⋆star •bullet ≤leq ≥geq ≠neq ≈approx ∼sim ≡equiv ≪ll ≫gg ∞infty
  ∂partial ∇nabla √surd ∑Sigma ∏Pi ∈in ℓell ‖Vert ⊕oplus ⊗otimes ⊥perp →rightarrow ←leftarrow ↔leftrightarrow ⇒Rightarrow
  ↑uparrow ↓downarrow ⟨langle ⟩rangle ¬neg`;
const IN_TEXT = String.raw`\textbackslash ~textasciitilde ^textasciicircum <textless >textgreater |textbar
  ßss æae ÆAE œoe ŒOE øo ØO łl ŁL ıi –textendash —textemdash ‘textquoteleft ’textquoteright “textquotedblleft
  ”textquotedblright †dag ‡ddag §S ©copyright ®textregistered ™texttrademark °textdegree £pounds €texteuro`;

const REPLACEMENTS = new Map([
  ...commands(`${GREEK} ${SIGNS}`, (name) => `$\\${name}$`),
  ...commands(LOOK_ALIKES, (letter) => letter),
  ...commands(IN_TEXT, (name) => `\\${name}{}`),
  ...commands('⁰0 ¹1 ²2 ³3 ⁴4 ⁵5 ⁶6 ⁷7 ⁸8 ⁹9 ⁺+ ⁻- ⁿn ᵀT ′\\prime', (raised) => `$^{${raised}}$`),
  ...commands('₀0 ₁1 ₂2 ₃3 ₄4 ₅5 ₆6 ₇7 ₈8 ₉9 ₊+ ₋- ᵢi ₖk ₙn', (lowered) => `$_{${lowered}}$`),
  ...commands('−$-$ ‐- ⁄/', (text) => text),
  // The command that ends the row before would take these as its arguments.
  ...commands('[[ **', (character) => `{${character}}`),
  ...commands('&& %% $$ ## __ {{ }}', (character) => `\\${character}`),
]);

const ACCENTS = new Map(
  commands(
    '\u0300` \u0301\' \u0302^ \u0303~ \u0304= \u0306u \u0307. \u0308" \u030ar \u030bH \u030cv \u0323d \u0327c',
    (name) => `\\${name}`,
  ),
);

const codeOf = (character: string): string =>
  `U+${character.codePointAt(0)!.toString(16).toUpperCase().padStart(4, '0')}`;

function latexCharacter(character: string): string {
  if (REPLACEMENTS.has(character)) return REPLACEMENTS.get(character)!;
  if (character <= '~') return character;
  const [letter, accent, ...more] = character.normalize('NFD');
  if (/[a-z]/i.test(letter) && ACCENTS.has(accent) && more.length === 0)
    return `${ACCENTS.get(accent)}{${letter}}`;
  // Such as the micro sign, a ligature or an ellipsis.
  const plainer = character.normalize('NFKC');
  return plainer === character ? `\\texttt{${codeOf(character)}}` : latexText(plainer);
}

export function latexText(text: string): string {
  const line = text.normalize('NFC').replace(/[\s\p{Cc}]+/gu, ' ');
  return Array.from(line, latexCharacter).join('');
}

/** Names the characters that `latexText` could only write as their numbers, if there are any. */
export function latexWarning(latex: string): string | undefined {
  const codes = new Set(latex.match(/(?<=\\texttt\{)U\+[\dA-F]+/g));
  if (codes.size === 0) return undefined;
  const listed = [...codes].join(', ');
  return `pdflatex cannot print some characters, so their numbers stand in their place: ${listed}.`;
}
