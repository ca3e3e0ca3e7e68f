# A cache in front of one broker, which ignores that its replies are private. Words between @ signs are filled in.
vcl 4.1;

backend broker {
  .host = "127.0.0.1";
  .port = "@BROKER@";
}

sub vcl_backend_response {
  set beresp.ttl = 1h;
  return (deliver);
}
