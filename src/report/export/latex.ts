import { quote, type Warn } from '../../core/errors.js';

const GREEK = Object.entries({
  ...{ α: 'alpha', β: 'beta', γ: 'gamma', δ: 'delta', ε: 'varepsilon', ζ: 'zeta', η: 'eta' },
  ...{ θ: 'theta', ι: 'iota', κ: 'kappa', λ: 'lambda', μ: 'mu', ν: 'nu', ξ: 'xi', π: 'pi' },
  ...{ ρ: 'rho', σ: 'sigma', τ: 'tau', υ: 'upsilon', φ: 'varphi', χ: 'chi', ψ: 'psi' },
  ...{ ω: 'omega', Γ: 'Gamma', Δ: 'Delta', Θ: 'Theta', Λ: 'Lambda', Ξ: 'Xi', Π: 'Pi' },
  ...{ Σ: 'Sigma', Φ: 'Phi', Ψ: 'Psi', Ω: 'Omega' },
});
const SYMBOLS = Object.entries({
  µ: 'mu',
  '±': 'pm',
  '×': 'times',
  '≤': 'leq',
  '≥': 'geq',
  '→': 'rightarrow',
});

/** Each works in LaTeX's default font encoding, where a bare < would print as ¡. */
const ESCAPES = new Map([
  ...[...'&%$#_{}'].map((character) => [character, `\\${character}`] as const),
  ...[...GREEK, ...SYMBOLS].map(([character, name]) => [character, `$\\${name}$`] as const),
  ...Object.entries({
    ...{ '\\': '\\textbackslash{}', '~': '\\textasciitilde{}', '^': '\\textasciicircum{}' },
    ...{ '<': '\\textless{}', '>': '\\textgreater{}', '|': '\\textbar{}' },
    ...{ '"': '\\texttt{\\char34}', '`': '\\textasciigrave{}', '−': '$-$', '–': '--', '’': "'" },
    // After the \\ that ends a row, these would be read as its options.
    ...{ '[': '{[}', '*': '{*}' },
  }),
]);

/** Letters with the accents that pdfLaTeX sets without a further package, and a few others. */
const PLAIN = /^(?:[ -~]|[a-z][\u0300-\u0304\u0306-\u0308\u030a-\u030c\u0327]|[ßæøœł°])*$/iu;

/** Text that LaTeX prints as it is. The user hears of what needs more than pdfLaTeX's own fonts. */
export function latexText(text: string, warn: Warn): string {
  // Two hyphens, apostrophes or commas would join into one other character.
  const escaped = text
    .normalize()
    .replace(/([-',])(?=\1)|./gsu, (character, doubled?: string) =>
      doubled ? `${character}{}` : (ESCAPES.get(character) ?? character),
    );
  if (!PLAIN.test(escaped.normalize('NFD'))) {
    warn(
      `${quote(text)} has characters that pdfLaTeX's default fonts lack. Compile with LuaLaTeX or ` +
        'XeLaTeX and a font that has them, or rename it with --label.',
    );
  }
  return escaped;
}
