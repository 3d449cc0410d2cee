/* The resources and operations, by file. */
#ifndef PCED_API_RESOURCES_ALL_H
#define PCED_API_RESOURCES_ALL_H

#include "pced/api/resource.h"

/* compute_path.c */
extern const struct api_operation compute_path_operation;

/* counters.c */
extern const struct api_operation reset_all_statistics_operation, reset_peer_statistics_operation,
	reset_session_statistics_operation;

/* entity.c */
extern const struct api_resource entity_resource;

/* library.c */
extern const struct api_resource library_resource, older_library_resource, capabilities_resource;

/* links.c */
extern const struct api_resource link_resource;
extern const struct api_operation set_link_state_operation;

/* lsps.c */
extern const struct api_resource lsp_resource;

/* lsp_operations.c */
extern const struct api_operation reoptimise_operation, request_delegation_operation,
	return_delegation_operation, retry_deletion_operation;

/* network_edits.c */
extern const struct api_resource topology_edit_resource;
extern const struct api_operation revert_topology_operation;

/* networks.c */
extern const struct api_resource network_resource, network_node_resource, network_link_resource,
	node_template_resource, link_template_resource;

/* peers.c */
extern const struct api_resource peer_resource;
extern const struct api_operation reset_peer_operation, resync_operation, trigger_resync_operation;

/* status.c */
extern const struct api_resource status_resource;

/* te_device.c */
extern const struct api_resource te_interface_resource;

/* te_lsps.c */
extern const struct api_resource te_lsp_resource;

/* tunnel_actions.c */
extern const struct api_operation tunnels_actions_operation, tunnel_action_operation,
	protection_operation;

/* tunnels.c */
extern const struct api_resource tunnel_resource;

#endif
