package covey.web;

import covey.link.Credentials;
import java.io.IOException;
import java.security.GeneralSecurityException;
import org.eclipse.jetty.server.DetectorConnectionFactory;
import org.eclipse.jetty.server.HttpConfiguration;
import org.eclipse.jetty.server.HttpConnectionFactory;
import org.eclipse.jetty.server.SecureRequestCustomizer;
import org.eclipse.jetty.server.Server;
import org.eclipse.jetty.server.ServerConnector;
import org.eclipse.jetty.server.SslConnectionFactory;
import org.eclipse.jetty.util.ssl.SslContextFactory;

/** Takes TLS and plain HTTP on one port, so that commands on the station's own machine need no certificate. Others are refused plain HTTP. */
final class HttpsConnector {
    private HttpsConnector() {}

    static ServerConnector of(
            Server jetty, HttpConfiguration http, StationServer.Listener door, Credentials credentials) {
        SslContextFactory.Server tls = new SslContextFactory.Server();
        try {
            tls.setKeyStore(credentials.keyStore());
        } catch (GeneralSecurityException | IOException e) {
            throw new IllegalStateException("the page's certificate cannot be used", e);
        }
        tls.setKeyStorePassword(Credentials.STORE_PASSWORD);
        HttpConfiguration settings = new HttpConfiguration(http);
        settings.addCustomizer(new SecureRequestCustomizer(false));
        HttpConnectionFactory plain = new HttpConnectionFactory(settings);
        ServerConnector connector = new ServerConnector(
                jetty, new DetectorConnectionFactory(new SslConnectionFactory(tls, plain.getProtocol())), plain);
        connector.setHost(door.host());
        connector.setPort(door.port());
        return connector;
    }
}
