# Installing, and the release tarball.
.PHONY: install uninstall dist

BIN := $(DESTDIR)$(PREFIX)/bin
SHARE := $(DESTDIR)$(PREFIX)/share/tepsmark
DOC := $(DESTDIR)$(PREFIX)/share/doc/tepsmark
MAN := $(DESTDIR)$(PREFIX)/share/man/man1
COMPLETIONS := $(DESTDIR)$(PREFIX)/share/bash-completion/completions

REFERENCE_NAMES := $(addprefix graph500_,reference_bfs reference_bfs_sssp custom_bfs custom_bfs_sssp \
	mpi_simple mpi_one_sided mpi_replicated mpi_replicated_csc mpi_custom) omp-csr seq-csr seq-list
# A real reference program under one of those names is neither replaced nor removed.
is_our_link = [ "$$(readlink "$(BIN)/$$name")" = tepsmark ]
install_into = $(if $3,install -d "$1" && install -m $2 $3 "$1")

WRITE_MANUAL := $(BUILD)/scripts/packaging/write_manual
$(WRITE_MANUAL): %: %.o $(ARCHIVE)
	$(call say,link) $(LINK) -o $@ $^ $(LIBS)

$(BUILD)/share/tepsmark.1: $(WRITE_MANUAL)
	@mkdir -p $(@D)
	$(call say,write) $< man >$@

$(BUILD)/share/tepsmark: scripts/packaging/completion.bash $(WRITE_MANUAL)
	@mkdir -p $(@D)
	$(call say,write) { cat $< && $(WRITE_MANUAL) completion; } >$@

# A script's page comes from the --help of the installed script, unwrapped. Installing needs no
# Python, so a script that cannot start here gets no page.
install_script_page = if help=$$(COLUMNS=200 PYTHONDONTWRITEBYTECODE=1 "$2" --help 2>/dev/null); then \
	$(WRITE_MANUAL) script $1 "$$help" >"$(MAN)/$1.1" && chmod 644 "$(MAN)/$1.1"; \
	else echo "No man page for $1: it needs a Python that is not here." >&2; fi

# A cross build cannot run the writer.
FROM_OPTIONS := $(if $(filter no,$(MAN_PAGE)),,$(BUILD)/share/tepsmark.1 $(BUILD)/share/tepsmark)

install: all $(FROM_OPTIONS)
	$(call install_into,$(BIN),755,$(BUILD)/tepsmark)
	$(call install_into,$(SHARE)/configs,644,$(wildcard configs/*.ini))
	$(call install_into,$(SHARE)/scripts,755,scripts/layouts scripts/report scripts/scaling)
	$(call install_into,$(SHARE)/scripts/jobs,755,$(wildcard scripts/jobs/*))
	$(call install_into,$(SHARE)/scripts/reporting,644,$(wildcard scripts/reporting/*.*))
	$(call install_into,$(SHARE)/scripts/launching,644,$(wildcard scripts/launching/*.py))
	ln -sf ../share/tepsmark/scripts/layouts "$(BIN)/tepsmark-layouts"
	ln -sf ../share/tepsmark/scripts/report "$(BIN)/tepsmark-report"
	$(call install_into,$(MAN),644,$(filter %.1,$(FROM_OPTIONS)))
ifneq ($(FROM_OPTIONS),)
	@$(call install_script_page,tepsmark-layouts,$(BIN)/tepsmark-layouts)
	@$(call install_script_page,tepsmark-report,$(BIN)/tepsmark-report)
	@$(call install_script_page,tepsmark-scaling,$(SHARE)/scripts/scaling)
endif
	$(call install_into,$(COMPLETIONS),644,$(filter-out %.1,$(FROM_OPTIONS)))
	scripts/build/install-manual "$(DOC)"
ifeq ($(REFERENCE_LINKS),yes)
	for name in $(REFERENCE_NAMES); do \
		$(is_our_link) || ln -s tepsmark "$(BIN)/$$name" || exit; done
endif

uninstall:
	for name in $(REFERENCE_NAMES); do if $(is_our_link); then rm "$(BIN)/$$name"; fi; done
	rm -rf "$(BIN)/tepsmark" "$(BIN)/tepsmark-layouts" "$(BIN)/tepsmark-report" "$(SHARE)" "$(DOC)" \
		$(foreach page,tepsmark tepsmark-layouts tepsmark-report tepsmark-scaling,"$(MAN)/$(page).1") \
		"$(COMPLETIONS)/tepsmark" "$(DESTDIR)$(PREFIX)/lib/tepsmark"

DIST := tepsmark-$(VERSION)
DIST_FILES := $(wildcard Makefile README.md LICENSE .ci .clang-format .clang-tidy .flake8 \
	.gitignore configs docs generator results/example-* scripts src tests validate)

dist:
	mkdir -p $(BUILD)/dist
	scripts/build/describe commit >$(BUILD)/dist/COMMIT
	tar -czf $(BUILD)/$(DIST).tar.gz --owner=0 --group=0 --exclude=__pycache__ \
		--transform 's,^,$(DIST)/,S' $(DIST_FILES) -C $(BUILD)/dist COMMIT
