# Completion for bash and zsh. Source this file from ~/.bashrc or ~/.zshrc, with polyad on the PATH.
# The script comes from the program, so that it knows the plugins now installed.
eval "$(polyad completion)"
