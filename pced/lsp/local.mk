libdaemon_a_SOURCES += \
	pced/compute/booking.c \
	pced/compute/claims.c \
	pced/compute/holds.c pced/compute/holds.h \
	pced/compute/ledger.c pced/compute/ledger.h \
	pced/lsp/auto_bandwidth.c pced/lsp/auto_bandwidth.h \
	pced/lsp/binding.c pced/lsp/binding.h \
	pced/lsp/extension.c pced/lsp/extension.h \
	pced/lsp/group/admission.c \
	pced/lsp/group/candidates.c pced/lsp/group/candidates.h \
	pced/lsp/group/echo.c \
	pced/lsp/group/footprint.c pced/lsp/group/footprint.h \
	pced/lsp/group/group.h pced/lsp/group/groups.h \
	pced/lsp/group/judge.c \
	pced/lsp/group/outcome.c \
	pced/lsp/group/placement.c pced/lsp/group/placement.h \
	pced/lsp/group/plan.c pced/lsp/group/plan.h \
	pced/lsp/group/registry.c \
	pced/lsp/group/seating.c \
	pced/lsp/history.c pced/lsp/history.h \
	pced/lsp/intent/head_ends.c \
	pced/lsp/intent/intent.c pced/lsp/intent/intent.h \
	pced/lsp/intent/life.c pced/lsp/intent/life.h \
	pced/lsp/intent/policy.c pced/lsp/intent/policy.h \
	pced/lsp/intent/spec.c \
	pced/lsp/lsp.c pced/lsp/lsp.h \
	pced/lsp/lsps.c pced/lsp/lsps.h \
	pced/lsp/path.c pced/lsp/path.h \
	pced/lsp/reconcile/activity.c \
	pced/lsp/reconcile/crowding.c \
	pced/lsp/reconcile/messages.c pced/lsp/reconcile/messages.h \
	pced/lsp/reconcile/operation.c \
	pced/lsp/reconcile/preempt.c pced/lsp/reconcile/preempt.h \
	pced/lsp/reconcile/reconcile.c pced/lsp/reconcile/reconcile.h \
	pced/lsp/reconcile/reoptimise.c pced/lsp/reconcile/reoptimise.h \
	pced/lsp/reconcile/repair.c \
	pced/lsp/reconcile/schedule.c pced/lsp/reconcile/schedule.h \
	pced/lsp/reconcile/trace.c \
	pced/lsp/reconcile/victims.c \
	pced/lsp/report/avoidance.c \
	pced/lsp/report/delegation.c pced/lsp/report/delegation.h \
	pced/lsp/report/paths.c \
	pced/lsp/report/report.c pced/lsp/report/report.h \
	pced/lsp/report/speaker.c \
	pced/lsp/report/sync.c pced/lsp/report/sync.h \
	pced/lsp/report/trigger.c \
	pced/lsp/settings.c pced/lsp/settings.h \
	pced/lsp/terms.c pced/lsp/terms.h \
	pced/lsp/topology/attraction.c \
	pced/lsp/topology/change.h \
	pced/lsp/topology/compare.c \
	pced/lsp/topology/follow.c \
	pced/lsp/topology/overrides.c pced/lsp/topology/overrides.h \
	pced/lsp/topology/segments.c \
	pced/peer/dialect.c pced/peer/dialect.h \
	pced/peer/monitor.c pced/peer/monitor.h \
	pced/peer/overload.c pced/peer/overload.h \
	pced/peer/peer.c pced/peer/peer.h \
	pced/peer/peer_load.c \
	pced/peer/sync_state.h
