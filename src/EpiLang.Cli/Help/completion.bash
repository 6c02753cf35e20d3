# Add this to ~/.bashrc:  source <(epic completion bash)
_epic() {
  local IFS=$'\n'
  COMPREPLY=($(epic completion bash --line "${COMP_LINE:0:COMP_POINT}" 2>/dev/null))
  if [[ ${COMPREPLY[0]-} == *= ]]; then compopt -o nospace 2>/dev/null; fi
}
complete -o default -F _epic epic
