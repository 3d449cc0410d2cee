"""Certificates made by the openssl command, and PCEPS by Python's ssl."""

import hashlib
import ssl
import subprocess

STARTTLS = bytes([0x20, 13, 0, 4])


def openssl(*arguments):
    subprocess.run(["openssl", *arguments], check=True, capture_output=True)


class Certificate:
    """Self-signed, and so able to issue others, unless it has an issuer."""

    def __init__(self, folder, name, alternatives=None, issuer=None):
        self.folder, self.file, self.key = folder, folder / f"{name}.pem", folder / f"{name}.key"
        signing = issuer and ["-CA", issuer.file, "-CAkey", issuer.key,
                              "-addext", "basicConstraints=CA:FALSE"]
        openssl("req", "-x509", "-newkey", "ec", "-pkeyopt", "ec_paramgen_curve:P-256", "-noenc",
                "-subj", f"/CN={name}", "-keyout", self.key, "-out", self.file, *(signing or ()),
                *(["-addext", f"subjectAltName={alternatives}"] if alternatives else []))

    def issue(self, name, alternatives=None):
        return Certificate(self.folder, name, alternatives, self)

    def act_as_authority(self, *arguments):
        index, config = self.folder / "index", self.folder / "ca.cnf"
        index.touch()
        config.write_text(f"[ca]\ndefault_ca=own\n[own]\ndatabase={index}\ndefault_md=sha256\n"
                          f"serial={self.folder}/serial\npolicy=any\n[any]\ncommonName=supplied\n")
        openssl("ca", "-config", config, "-cert", self.file, "-keyfile", self.key, *arguments)

    def issue_expired(self, name):
        result = Certificate(self.folder, name)
        unsigned, result.file = result.file, self.folder / f"{name}-expired.pem"
        self.act_as_authority("-batch", "-rand_serial", "-outdir", self.folder,
                              "-startdate", "20200101000000Z", "-enddate", "20200102000000Z",
                              "-ss_cert", unsigned, "-out", result.file)
        return result

    def revoke(self, certificate):
        """Returns the file of the revocation list."""
        result = self.folder / "crl.pem"
        self.act_as_authority("-revoke", certificate.file)
        self.act_as_authority("-gencrl", "-crldays", "1", "-out", result)
        return result

    @property
    def der(self):
        return ssl.PEM_cert_to_DER_cert(self.file.read_text())

    @property
    def fingerprint(self):
        return hashlib.sha256(self.der).digest().hex(":")


def context(own, authority, server=False):
    result = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER if server else ssl.PROTOCOL_TLS_CLIENT)
    result.verify_mode = ssl.CERT_REQUIRED
    result.load_verify_locations(authority.file)
    if own:
        result.load_cert_chain(own.file, own.key)
    return result


def start_tls(router, tls):
    """Takes a router's fresh connection through StartTLS and the handshake."""
    router.write(STARTTLS)
    assert router.socket.recv(4) == STARTTLS
    is_server = tls.protocol == ssl.PROTOCOL_TLS_SERVER
    router.socket = tls.wrap_socket(router.socket, server_side=is_server,
                                    server_hostname=None if is_server else "pce.example")
    return router
