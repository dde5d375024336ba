package mathml

// identifiers are the commands that stand for a variable or a constant.
var identifiers = map[string]string{
	"alpha": "α", "beta": "β", "gamma": "γ", "delta": "δ", "epsilon": "ϵ", "varepsilon": "ε",
	"zeta": "ζ", "eta": "η", "theta": "θ", "kappa": "κ", "lambda": "λ", "mu": "μ", "nu": "ν",
	"xi": "ξ", "pi": "π", "rho": "ρ", "sigma": "σ", "tau": "τ", "phi": "ϕ", "varphi": "φ",
	"chi": "χ", "psi": "ψ", "omega": "ω", "Gamma": "Γ", "Delta": "Δ", "Theta": "Θ",
	"Lambda": "Λ", "Phi": "Φ", "Psi": "Ψ", "Omega": "Ω", "infty": "∞", "ell": "ℓ", "partial": "∂",
}

// operators are the commands that stand for an operator, a relation or a bracket.
var operators = map[string]string{
	"le": "≤", "leq": "≤", "ge": "≥", "geq": "≥", "ne": "≠", "neq": "≠", "approx": "≈", "sim": "∼",
	"equiv": "≡", "to": "→", "Rightarrow": "⇒", "iff": "⇔", "in": "∈", "mid": "∣", "ll": "≪", "gg": "≫",
	"cdot": "⋅", "times": "×", "pm": "±", "mp": "∓", "cdots": "⋯", "ldots": "…", "dots": "…",
	"int": "∫", "oint": "∮", "%": "%", "#": "#",
	"lfloor": "⌊", "rfloor": "⌋", "lceil": "⌈", "rceil": "⌉", "{": "{", "}": "}",
}

// brackets keep their size unless they follow \left or \right.
const brackets = "()[]{}|⌊⌋⌈⌉/"

// bigOperators take their limits above and below.
var bigOperators = map[string]string{"sum": "∑", "prod": "∏"}

// functions are set upright. Those marked true take their limits below.
var functions = map[string]bool{
	"log": false, "ln": false, "exp": false, "sin": false, "cos": false, "gcd": false, "bmod": false,
	"lim": true, "min": true, "max": true, "sup": true, "inf": true, "Res": true,
}

// accents go above their argument.
var accents = map[string]string{"bar": "¯", "overline": "¯", "hat": "^", "tilde": "~"}

// spaces are widths in em.
var spaces = map[string]string{",": "0.17", ";": "0.28", " ": "0.33", "quad": "1", "qquad": "2"}

// characters are typed as one sign and set as another.
var characters = map[rune]string{'-': "−", '*': "∗", '\'': "′"}
