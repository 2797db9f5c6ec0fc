# Takes note of a command in place of running it. This is make's SHELL, and what run.sh hands its commands to.

# Make reads the output of $(shell ...) through a pipe, and needs the real answer. A recipe's output goes to a file.
if [ -p /dev/stdout ]; then
    exec "${BASH:-sh}" "$@"
fi

# Each note has a file of its own, because the commands of a pipeline run at once. The output gives their order.
{ printf '%s\0' "$PWD" $# "$@" && /usr/bin/env -0; } >"${0%/*}/$$"
printf '\0%s\0' $$
