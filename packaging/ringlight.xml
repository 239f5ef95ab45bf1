<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-ringlight-scenario">
    <comment>Ringlight scenario</comment>
    <sub-class-of type="text/plain"/>
    <icon name="ringlight"/>
    <!-- Other programs use RON too, so a type of theirs may outweigh this one. -->
    <glob pattern="*.ron" weight="40"/>
  </mime-type>
  <mime-type type="application/x-ringlight-rules">
    <comment>Ringlight rules</comment>
    <sub-class-of type="text/plain"/>
    <icon name="ringlight"/>
    <glob pattern="*.rules" weight="40"/>
  </mime-type>
  <mime-type type="application/x-ringlight-sweep">
    <comment>Ringlight sweep</comment>
    <sub-class-of type="text/plain"/>
    <icon name="ringlight"/>
    <glob pattern="*.sweep"/>
  </mime-type>
</mime-info>
