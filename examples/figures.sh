#!/usr/bin/env bash
# Draws the kinds of figure that the five founding papers show, from our models.
#   examples/figures.sh [FOLDER] [svg|png|tikz]
# It needs `epic` on the PATH, or in the variable EPIC.
set -euo pipefail
out=${1:-out/figures}
format=${2:-svg}
models=$(dirname "$0")/../models

# draw NAME COMMAND MODEL OPTIONS…
draw() {
  "${EPIC:-epic}" "$2" "$models/$3.epi" "${@:4}" --plot "$out/$1.$format" >/dev/null
}

for model in seiqrs lockdown tracing masks vaccination; do
  "${EPIC:-epic}" diagram "$models/$model.epi" --out "$out/$model-diagram.$format"
  draw "$model-course" simulate $model
done

# Putri and Sianturi: a phase portrait of S, I and R, and the effect of caution.
draw seiqrs-phase simulate seiqrs --phase S,I,R
draw seiqrs-caution simulate seiqrs --vary h=0.1,0.5,0.75,1 --output I

# Manaqib and others: the disease-free and the endemic case.
draw lockdown-scenarios simulate lockdown --compare all --output "S, L, E, I" --until 60

# The tracing paper: E and I at three rates of tracing, solved with RK4.
draw tracing-rates simulate tracing --vary β1=0.02,0.05,0.08 --output "E, I" --method rk4

# Fauztsany and others: R0 over the two rates of putting on masks, and what matters most.
draw masks-map sweep masks --vary u1=0:1:60 --vary w1=0:1:60 --output R0 --set u2=1-u1 --set w2=1-w1
draw masks-tornado sensitivity masks --samples 512

# Trisminingsih, Susyanto and Megawati: both terms of R0, and the levels on day 5000, against the rate of vaccination.
draw vaccination-threshold threshold vaccination --param ξ
draw vaccination-final sweep vaccination --vary ξ=0:0.4:81 --output "final(E), final(I)"
draw vaccination-branches bifurcation vaccination --param ξ --output "E, I"

echo "The figures are in $out."
