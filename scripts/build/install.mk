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

# A cross build cannot run what writes these two.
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
	$(call install_into,$(COMPLETIONS),644,$(filter-out %.1,$(FROM_OPTIONS)))
	scripts/build/install-manual "$(DOC)"
ifeq ($(REFERENCE_LINKS),yes)
	for name in $(REFERENCE_NAMES); do \
		$(is_our_link) || ln -s tepsmark "$(BIN)/$$name" || exit; done
endif

uninstall:
	for name in $(REFERENCE_NAMES); do if $(is_our_link); then rm "$(BIN)/$$name"; fi; done
	rm -rf "$(BIN)/tepsmark" "$(BIN)/tepsmark-layouts" "$(BIN)/tepsmark-report" "$(SHARE)" "$(DOC)" \
		"$(MAN)/tepsmark.1" "$(COMPLETIONS)/tepsmark" "$(DESTDIR)$(PREFIX)/lib/tepsmark"

DIST := tepsmark-$(VERSION)
DIST_FILES := $(wildcard Makefile README.md LICENSE .ci .clang-format .clang-tidy .flake8 \
	.gitignore configs docs generator results/example-* scripts src tests validate)

dist:
	mkdir -p $(BUILD)/dist
	scripts/build/describe commit >$(BUILD)/dist/COMMIT
	tar -czf $(BUILD)/$(DIST).tar.gz --owner=0 --group=0 --exclude=__pycache__ \
		--transform 's,^,$(DIST)/,S' $(DIST_FILES) -C $(BUILD)/dist COMMIT
