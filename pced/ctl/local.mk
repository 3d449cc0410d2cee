bin_pcectl_SOURCES += \
	pced/api/media.c \
	pced/ctl/apply.c \
	pced/ctl/command.c pced/ctl/command.h \
	pced/ctl/complete.c \
	pced/ctl/compute.c \
	pced/ctl/document.c pced/ctl/document.h \
	pced/ctl/edit.c pced/ctl/edit.h \
	pced/ctl/edit_wait.c \
	pced/ctl/globals.c \
	pced/ctl/path.c \
	pced/ctl/progress.c pced/ctl/progress.h \
	pced/ctl/reply.c pced/ctl/reply.h \
	pced/ctl/resource.c \
	pced/ctl/sheet.c pced/ctl/sheet.h \
	pced/ctl/status.c

bashcompletiondir = $(datadir)/bash-completion/completions
dist_bashcompletion_DATA = pced/ctl/completion/pcectl
zshcompletiondir = $(datadir)/zsh/site-functions
dist_zshcompletion_DATA = pced/ctl/completion/_pcectl
fishcompletiondir = $(datadir)/fish/vendor_completions.d
dist_fishcompletion_DATA = pced/ctl/completion/pcectl.fish
