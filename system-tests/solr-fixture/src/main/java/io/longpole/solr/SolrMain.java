package io.longpole.solr;

import java.io.OutputStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.EnumSet;
import javax.servlet.DispatcherType;
import org.apache.solr.servlet.CoreContainerProvider;
import org.apache.solr.servlet.SolrDispatchFilter;
import org.eclipse.jetty.server.Server;
import org.eclipse.jetty.servlet.ServletContextHandler;

/** Serves the cores of {@code solr.solr.home} on a port of loopback, until standard input closes. */
public final class SolrMain {
    private SolrMain() {}

    public static void main(String[] arguments) throws Exception {
        var server =
                new Server(new InetSocketAddress(InetAddress.getLoopbackAddress(), Integer.parseInt(arguments[0])));
        var solr = new ServletContextHandler(server, "/solr");
        solr.addEventListener(new CoreContainerProvider());
        solr.addFilter(SolrDispatchFilter.class, "/*", EnumSet.of(DispatcherType.REQUEST));
        server.start();
        System.out.println("Solr is up");
        System.in.transferTo(OutputStream.nullOutputStream());
        System.exit(0);
    }
}
