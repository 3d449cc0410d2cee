/* These keys are on operators' disks: a new member takes the next one.  See docs/store.md. */
#include "pced/lsp/keep/records.h"

#include "pced/lsp/topology/overrides.h"
#include "pced/store/path_records.h"

#define MAX_PLSP_ID 0xfffff

static const struct record_field peer[] = {
	RECORD_ADDRESS(0, struct kept_peer, addr),
	RECORD_BOOL(1, struct kept_peer, is_stateful),
	RECORD_BYTES(2, struct kept_peer, speaker_id),
	RECORD_NUMBER(3, struct kept_peer, db_version),
};
const struct record_shape kept_peer_shape = RECORD_SHAPE(struct kept_peer, peer);

static const struct record_field path[] = {
	RECORD_LIST(0, struct kept_path, route.hops, route.count, &path_hop_shape),
	RECORD_UP_TO(1, struct kept_path, bandwidth, LEDGER_MAX_BANDWIDTH),
	RECORD_NUMBER(2, struct kept_path, srp_id),
	RECORD_NUMBER(3, struct kept_path, lsp_id),
	RECORD_UP_TO(4, struct kept_path, operational, 7),
	RECORD_BOOL(5, struct kept_path, is_initiation),
};
static const struct record_shape path_shape = RECORD_SHAPE(struct kept_path, path);

static const struct record_field booking[] = {
	RECORD_ADDRESS(0, struct kept_booking, peer),
	RECORD_TEXT(1, struct kept_booking, name),
	RECORD_BOOL(2, struct kept_booking, has_terms),
	RECORD_BYTES(3, struct kept_booking, terms),
	RECORD_NUMBER(4, struct kept_booking, setup_type),
	RECORD_BOOL(5, struct kept_booking, has_more_associations),
	RECORD_BOOL(6, struct kept_booking, has_intent),
	RECORD_BOOL(7, struct kept_booking, is_created),
	RECORD_BOOL(8, struct kept_booking, is_bidirectional),
	RECORD_LIST(9, struct kept_booking, paths, path_count, &path_shape),
	RECORD_UP_TO(10, struct kept_booking, plsp_id, MAX_PLSP_ID),
	RECORD_BOOL(11, struct kept_booking, is_delegated),
	RECORD_BOOL(12, struct kept_booking, is_partial),
};
const struct record_shape kept_booking_shape = RECORD_SHAPE(struct kept_booking, booking);

static const struct record_field fact[] = {
	RECORD_BOOL(0, struct ted_fact, is_stated),
	RECORD_NUMBER(1, struct ted_fact, value),
};
static const struct record_shape fact_shape = RECORD_SHAPE(struct ted_fact, fact);

/* A bandwidth shares its place with the seconds, and is kept as the bits of its float. */
static const struct record_field knob[] = {
	RECORD_BOOL(0, struct pcep_knob, is_stated),
	RECORD_NUMBER(1, struct pcep_knob, percent),
	RECORD_NUMBER(2, struct pcep_knob, samples),
	RECORD_NUMBER(3, struct pcep_knob, seconds),
};
static const struct record_shape knob_shape = RECORD_SHAPE(struct pcep_knob, knob);

static const struct record_field membership[] = {
	RECORD_NUMBER(0, struct membership, group.type),
	RECORD_NUMBER(1, struct membership, group.id),
	RECORD_ADDRESS(2, struct membership, group.source),
	RECORD_BOOL(3, struct membership, group.has_global_source),
	RECORD_NUMBER(4, struct membership, group.global_source),
	RECORD_LIST(5, struct membership, group.extended_id.bytes, group.extended_id.length, NULL),
	RECORD_NUMBER(6, struct membership, disjointness.flags),
	RECORD_NUMBER(7, struct membership, disjointness.objective),
	RECORD_NUMBER(8, struct membership, protection.type),
	RECORD_BOOL(9, struct membership, protection.is_protecting),
	RECORD_BOOL(10, struct membership, protection.is_secondary),
	RECORD_NUMBER(11, struct membership, bidirectional),
};
static const struct record_shape membership_shape = RECORD_SHAPE(struct membership, membership);

static const struct record_field note[] = {
	RECORD_TEXT(0, struct intent_note, tunnel),    RECORD_TEXT(1, struct intent_note, path),
	RECORD_NUMBER(2, struct intent_note, leg),     RECORD_NUMBER(3, struct intent_note, role),
	RECORD_NUMBER(4, struct intent_note, command), RECORD_NUMBER(5, struct intent_note, flags),
};
static const struct record_shape note_shape = RECORD_SHAPE(struct intent_note, note);

static const struct record_field spec[] = {
	RECORD_STRUCT(0, struct intent_spec, request, &path_request_shape),
	RECORD_UP_TO(1, struct intent_spec, hold_priority, TED_PRIORITIES - 1),
	RECORD_UP_TO(2, struct intent_spec, class_type, LEDGER_CLASS_TYPES - 1),
	RECORD_STRUCT(3, struct intent_spec, color, &fact_shape),
	RECORD_STRUCT(4, struct intent_spec, preference, &fact_shape),
	RECORD_STRUCT(5, struct intent_spec, binding_label, &fact_shape),
	RECORD_ADDRESS(6, struct intent_spec, binding_sid),
	RECORD_BOOL(7, struct intent_spec, asks_for_binding),
	RECORD_TEXT(8, struct intent_spec, policy_name),
	RECORD_TEXT(9, struct intent_spec, candidate_name),
	RECORD_LIST(10, struct intent_spec, memberships, membership_count, &membership_shape),
	RECORD_BOOL(11, struct intent_spec, auto_bandwidth.is_enabled),
	RECORD_ARRAY(12, struct intent_spec, auto_bandwidth.knobs, &knob_shape),
	RECORD_STRUCT(13, struct intent_spec, note, &note_shape),
};
static const struct record_shape spec_shape = RECORD_SHAPE(struct intent_spec, spec);

static const struct record_field intent[] = {
	RECORD_TEXT(0, struct kept_intent, name),
	RECORD_STRUCT(1, struct kept_intent, spec, &spec_shape),
	RECORD_BOOL(2, struct kept_intent, progress.was_sent),
	RECORD_BOOL(3, struct kept_intent, progress.is_unsent),
	RECORD_BOOL(4, struct kept_intent, progress.is_deleted),
	RECORD_BOOL(5, struct kept_intent, has_successor),
	RECORD_STRUCT(6, struct kept_intent, successor, &spec_shape),
	RECORD_BOOL(7, struct kept_intent, progress.drops_binding),
};
const struct record_shape kept_intent_shape = RECORD_SHAPE(struct kept_intent, intent);

static const struct record_field link_override[] = {
	RECORD_TEXT(0, struct link_override, origin),
	RECORD_TEXT(1, struct link_override, link),
	RECORD_UP_TO(2, struct link_override, state, TED_DOWN),
};
const struct record_shape kept_link_shape = RECORD_SHAPE(struct link_override, link_override);
