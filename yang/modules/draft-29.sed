# Turns ietf-te, and its groupings in pced-te-tunnels, into the revision of
# draft-ietf-teas-yang-te-29: the schema of what yang/output/draft29.c writes.

/^module ietf-te /,$ {
	s/reference "draft-ietf-teas-yang-te"/reference "draft-ietf-teas-yang-te-29"/
	s/^  revision .*/  revision 2021-10-22;/
	/^  revision /r yang/modules/draft-29.identities
	s/^  container te {/&\n    presence "TE is on.";/
	/leaf enable .*TE is on/d
	s/^\( *\)uses tunnels:\(protection\|restoration\)-type;/\1leaf enable { type boolean; default "false"; }\n&/
	/^        leaf co-routed {/,/^        }/d
	/^        leaf active /d
	/^              leaf active /d
	/^        leaf secondary-reverse-path {/,/^        }/d
	s/^\(              \(key "\|leaf \)\)secondary-reverse-path/\1secondary-path/
	/leaf error-reason /d
	/leaf symbolic-name /d
	/leaf state-change-timestamp /d
	s/lsp-actual-route-information/lsp-record-route-information/
	s/leaf \(in\|e\)gress-node-id /leaf protection-group-\1gress-node-id /
	s/leaf \(in\|e\)gress-node {.*/leaf protection-group-\1gress-node-id { type te-types:te-node-id; }/
	s/leaf path-name /leaf path-ref /
	/leaf path-type /d
}

/^module pced-te-tunnels /,$ {
	s/container source { uses end; }/leaf source { type te-types:te-node-id; }\n    leaf src-tunnel-tp-id { type binary; }/
	s/container destination { uses end; }/leaf destination { type te-types:te-node-id; }\n    leaf dst-tunnel-tp-id { type binary; }/
	/^  grouping end {/,/^$/d
	s/enum te-id;/enum dotted-quad;/
	/leaf network-id /d
	s/container explicit-route-objects {/container explicit-route-objects-always {/
	/leaf last-computed-timestamp /d
}
