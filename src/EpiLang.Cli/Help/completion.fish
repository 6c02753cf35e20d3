# Add this to ~/.config/fish/config.fish:  epic completion fish | source
function __epic_suggestions
    epic completion fish --line (commandline --current-process --cut-at-cursor) 2>/dev/null
end
complete --command epic --condition '__epic_suggestions | string length --quiet' --no-files --arguments '(__epic_suggestions)'
