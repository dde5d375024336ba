// Package tables reads and writes tables of numbers in the forms that people
// use, draws plots, and embeds published tables. It knows no queueing theory.
//
// A [Table] is written for a terminal, as data (CSV, JSON, an OEIS b-file), for
// a document (LaTeX, Markdown) or as test vectors in Go, C or Python. [Read]
// takes all of these back, along with what spreadsheets, papers and other
// programs produce, and finds the tables in source code and printed series.
// The resulting [Sheet] gives entries to judge, a distribution, a list of
// coefficients, matrices or a trace. Numbers travel as text or as exact
// rationals, never through float64.
//
// A [Plot] or a [HeatMap] is drawn as SVG, PDF or PNG. Logarithmic axes take
// logarithms, so they work far below the range of float64.
package tables
