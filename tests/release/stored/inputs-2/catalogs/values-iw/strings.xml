<?xml version="1.0" encoding="utf-8"?>
<resources>
    <string name="open">פתחו )את הקובץ( עכשיו</string>
</resources>
