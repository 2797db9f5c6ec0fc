# Make reads this before the project's makefiles.

# SHELL is set on the command line, which an `override` in the Makefile would beat. This beats that in turn.
%: override SHELL := $(SHELL)

# A note must follow the line that it belongs to.
.NOTPARALLEL:

# Remaking this file starts the shell once, which reports make's folder and the variables that it exports.
$(MAKEFILE_LIST): ; @true

# A Makefile may take the first name in this list for its own.
MAKEFILE_LIST :=
