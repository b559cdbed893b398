<?xml version="1.0" encoding="UTF-8"?>
<MDTO xmlns="https://www.nationaalarchief.nl/mdto" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
	xsi:schemaLocation="https://www.nationaalarchief.nl/mdto https://www.nationaalarchief.nl/mdto/MDTO-XML1.0.1.xsd">
	<bestand>
		<identificatie>
			<identificatieKenmerk>B-2024-0102</identificatieKenmerk>
			<identificatieBron>Zaaksysteem Zuiderwaard</identificatieBron>
		</identificatie>
		<naam>waarschuwing.txt</naam>
		<omvang>1 kB</omvang>
		<bestandsformaat>
			<begripLabel>Plain Text File</begripLabel>
			<begripCode>x-fmt/111</begripCode>
			<begripBegrippenlijst>
				<verwijzingNaam>PRONOM-register</verwijzingNaam>
			</begripBegrippenlijst>
		</bestandsformaat>
		<checksum>
			<checksumAlgoritme>
				<begripLabel>SHA256</begripLabel>
				<begripBegrippenlijst>
					<verwijzingNaam>Begrippenlijst ChecksumAlgoritme MDTO</verwijzingNaam>
				</begripBegrippenlijst>
			</checksumAlgoritme>
			<checksumWaarde>f10d6f114526cbc29a7d170b0eefb5e302ce31cb096a064a77b34d8cd80c6952</checksumWaarde>
			<checksumDatum>2024-01-15T09:00:00</checksumDatum>
		</checksum>
		<isRepresentatieVan>
			<verwijzingNaam>Waarschuwingsbrief Veerdam 3</verwijzingNaam>
			<verwijzingIdentificatie>
				<identificatieKenmerk>D-2024-0102</identificatieKenmerk>
				<identificatieBron>Zaaksysteem Zuiderwaard</identificatieBron>
			</verwijzingIdentificatie>
		</isRepresentatieVan>
	</bestand>
</MDTO>
