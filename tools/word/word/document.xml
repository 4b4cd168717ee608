<?xml version="1.0" encoding="UTF-8"?>
<w:document xmlns:w="http://schemas.openxmlformats.org/wordprocessingml/2006/main">
  <w:body>
    <w:p/>
    <w:sectPr>
      <w:pgSz w:w="11906" w:h="16838"/>
      <w:pgMar w:top="1300" w:right="1270" w:bottom="1300" w:left="1270" w:header="700" w:footer="700" w:gutter="0"/>
    </w:sectPr>
  </w:body>
</w:document>
