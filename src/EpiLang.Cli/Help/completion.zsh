# Add this to ~/.zshrc, after compinit:  source <(epic completion zsh)
_epic() {
  local -a found
  found=(${(f)"$(epic completion zsh --line "${(j: :)words[1,CURRENT]}" 2>/dev/null)"})
  if (( ! $#found )); then
    _files
  elif [[ $found[1] == *= ]]; then
    compadd -S '' -a found
  else
    compadd -a found
  fi
}
compdef _epic epic
